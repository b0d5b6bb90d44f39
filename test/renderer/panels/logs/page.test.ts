import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawable } from '../../../../renderer/panels/logs/list/page';

test('a page is drawn in steps of at most 40 new rows, from the focus outwards, until it is whole', () => {
  const cases = fc.record({ length: fc.nat(130), at: fc.nat(), above: fc.nat(30) });
  fc.assert(
    fc.property(cases, ({ length, at, above }) => {
      const focus = length && at % length;
      const fetch = () => ({
        start: 500,
        focus: 500 + focus,
        shown: 1000,
        rows: Array.from({ length }, (_, id) => ({ id })),
      });
      let page;
      for (let step = 0; step < 4; step++) {
        const old = page;
        page = drawable(fetch(), old, { rows: 30, above });
        const ids = page.rows.map(({ id }) => id);
        expect(page.rows.filter((row) => !old?.rows.includes(row)).length).toBeLessThanOrEqual(40);
        expect(ids).toEqual(ids.map((_, row) => page.start - 500 + row));
        expect(ids[0] ?? 0).toBeLessThanOrEqual(Math.max(focus - above, 0));
        expect(ids.at(-1) ?? -1).toBeGreaterThanOrEqual(Math.min(focus - above + 29, length - 1));
      }
      expect(page).toEqual(fetch());
    }),
  );
});
