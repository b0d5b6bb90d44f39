import { useMemo, useState, type FocusEvent, type PointerEvent } from 'react';

/**
 * Keeps rows in their places under the pointer or the keyboard's focus, so that a refresh does not
 * move one away from a click. `handlers` go on the rows' parent. A new `question` lets go.
 */
export function useHeldOrder<Row>(rows: Row[], keyOf: (row: Row) => string, question = '') {
  const [held, setHeld] = useState<{ question: string; places: Map<string, number> }>();
  const places = held?.question === question ? held.places : undefined;
  const inOrder = useMemo(() => {
    if (!places) return rows;
    const placeOf = (row: Row) => places.get(keyOf(row)) ?? places.size;
    return [...rows].sort((a, b) => placeOf(a) - placeOf(b));
  }, [rows, places, keyOf]);

  function hold() {
    if (!places) setHeld({ question, places: new Map(rows.map((row, at) => [keyOf(row), at])) });
  }
  const release = () => setHeld(undefined);
  const handlers = {
    onPointerMove: (event: PointerEvent) => (event.movementX || event.movementY) && hold(),
    onPointerLeave: release,
    onFocus: ({ target }: FocusEvent) => target.matches(':focus-visible') && hold(),
    onBlur: ({ currentTarget, relatedTarget }: FocusEvent) =>
      currentTarget.contains(relatedTarget) || currentTarget.matches(':hover') || release(),
  };
  return { inOrder, handlers };
}
