import { ChevronDown, ChevronUp, Highlighter, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import type { LogsState } from '../../../app/contract/logs';
import { Button, IconButton } from '../../components/Button';
import { TextInput } from '../../components/Form';
import { Toolbar } from '../../components/Layout';
import type { CallOptions } from '../../lib/engine';
import { formatCount, plural } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { useCall } from '../../lib/use-call';
import { FIND_ID, findNext } from './commands';
import { viewport } from './list/viewport';
import { findQuery } from './query-text';
import { logs, set, updateWorkspace, useLogs } from './store';
import { useThrottled } from './use-throttled';

const TYPING_MS = 250;
/** A growing log is counted again at most this often. */
const RECOUNT_MS = 2000;

function close(): void {
  set({ find: undefined, findNote: undefined });
  viewport.focus();
}

async function countMatches(input: { query: string; id?: number }, options: CallOptions) {
  return { query: input.query, ...(await logs.countMatches(input, options)) };
}

/** "3 of 41", counted in entries. */
function useTally(query: string, state: LogsState): string | undefined {
  const id = useLogs(({ selection }) => selection?.row.id);
  const input = { query, id, revision: useThrottled(state.revision, RECOUNT_MS) };
  const { value, error } = useCall(countMatches, query ? input : undefined, TYPING_MS / 2);
  if (!query || error) return undefined;
  if (value?.query !== query) return 'Counting…';
  if (value.position) return `${formatCount(value.position)} of ${formatCount(value.count)}`;
  return value.count === 0 ? 'No match' : plural(value.count, 'match', 'matches');
}

/** Steps through the entries that match, without hiding the others. */
export function FindBar({ text, state }: { text: string; state: LogsState }) {
  const { highlights } = state.workspace;
  const query = findQuery(text);
  const tally = useTally(query, state);
  const note = useLogs(({ findNote }) => findNote);
  // Coming back to a tab must not move its cursor.
  const searched = useRef(text);
  useEffect(() => {
    if (searched.current === text) return;
    searched.current = text;
    const timer = setTimeout(() => attempt(findNext(false, true)), TYPING_MS);
    return () => clearTimeout(timer);
  }, [text]);

  return (
    <Toolbar>
      <TextInput
        id={FIND_ID}
        mono
        autoFocus
        aria-label="Find"
        placeholder="Find a phrase or a /regex/"
        className="grow"
        value={text}
        onChange={(find) => set({ find })}
        onKeyDown={({ key, shiftKey }) => {
          if (key === 'Enter') attempt(findNext(shiftKey));
          if (key === 'Escape') close();
        }}
      />
      <span role="status" className="muted">
        {note && <span>{note} </span>}
        {tally && <b>{tally}</b>}
      </span>
      <IconButton
        icon={ChevronUp}
        label="Previous match"
        shortcut="Shift+Enter"
        onClick={() => attempt(findNext(true))}
      />
      <IconButton
        icon={ChevronDown}
        label="Next match"
        shortcut="Enter"
        onClick={() => attempt(findNext(false))}
      />
      <Button
        icon={Highlighter}
        variant="quiet"
        disabled={query === '' || highlights.includes(query)}
        onClick={() => updateWorkspace({ highlights: [...highlights, query] })}
      >
        Keep highlighted
      </Button>
      <IconButton icon={X} label="Close Find" shortcut="Esc" onClick={close} />
    </Toolbar>
  );
}
