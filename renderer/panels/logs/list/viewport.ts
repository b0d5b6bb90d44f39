// A browser cannot lay out twenty million rows, so the list holds a page of them in an ordinary
// scroller, and swaps the page when the viewport nears its edge. Rows may have any height.
import { flushSync } from 'react-dom';
import type { Anchor, Rows } from '../../../../app/contract/logs';
import { attempt } from '../../../lib/toasts';
import { findQuery } from '../query-text';
import { current, logs, set, useLogs } from '../store';
import { drawable } from './page';

/** A page has this many rows above the viewport and below it. */
const MARGIN_ROWS = 45;
const FOLLOWING_MARGIN_ROWS = 10;
const MIN_ROW_PX = 20;
const EDGE_PX = 500;

/** Where the anchor's row goes: so many pixels below the top, or just as far as needed. */
type Placement = number | 'center' | 'nearest' | 'end';

interface Held {
  anchor: Anchor;
  offset: number;
}

const TOP: Held = { anchor: { kind: 'row', index: 0 }, offset: 0 };

class Viewport {
  #scroller: HTMLElement | null = null;
  /** The row that the user put in view. It holds through filtering, also while it is filtered out. */
  #held = TOP;
  readonly #heldInTabs = new Map<number | undefined, Held>();
  #ownScrollTop = 0;
  #queue = Promise.resolve();
  #refreshQueued = false;
  #wantedRow: number | undefined;

  constructor() {
    useLogs.subscribe(({ state: now }, { state: before }) => {
      if (now?.tab === before?.tab) return;
      this.#heldInTabs.set(before?.tab, this.#held);
      this.#held = this.#heldInTabs.get(now?.tab) ?? TOP;
    });
  }

  /** A ref for the scroller, whose only child holds the rows. */
  readonly attach = (scroller: HTMLElement | null): (() => void) | undefined => {
    this.#scroller = scroller;
    if (!scroller) return undefined;
    const resizes = new ResizeObserver(() => this.#onResize());
    resizes.observe(scroller);
    const stop = useLogs.subscribe((now, before) => {
      const causes = ({ state, find, expanded }: typeof now) => {
        const { wrap, showPrefix } = state?.workspace ?? {};
        return [state?.revision, find, expanded, wrap, showPrefix];
      };
      const old = causes(before);
      if (causes(now).some((cause, at) => cause !== old[at])) this.refresh();
    });
    this.refresh();
    return () => {
      resizes.disconnect();
      stop();
    };
  };

  focus(): void {
    this.#scroller?.focus();
  }

  follow(): void {
    set({ following: true });
    this.refresh();
  }

  pause(): void {
    set({ following: false });
    this.#holdTopRow();
  }

  /** Fetches the rows around the viewport again, without moving it. */
  refresh(): void {
    if (this.#refreshQueued) return;
    this.#refreshQueued = true;
    attempt(
      this.#inTurn(async () => {
        this.#refreshQueued = false;
        const held = this.#held;
        const { following } = current();
        const page = await this.#fetch(following ? { kind: 'end' } : held.anchor);
        if (following !== current().following && !following) return;
        // The user may have scrolled on meanwhile; then the row now at the top is the one to hold.
        this.#show(page, following ? 'end' : held.offset);
        if (!this.#restore() && held === this.#held) this.#place(page.focus, held.offset);
      }),
    );
  }

  /** Puts a row at the top. Of calls in quick succession, as from a dragged scrollbar, the last wins. */
  scrollToRow(index: number): void {
    const idle = this.#wantedRow === undefined;
    this.#wantedRow = index;
    if (!idle) return;
    const jump = async () => {
      const anchor: Anchor = { kind: 'row', index: this.#wantedRow ?? 0 };
      this.#wantedRow = undefined;
      await this.#jump(anchor, 0);
    };
    attempt(this.#inTurn(jump));
  }

  /** Moves the cursor to a row and brings it into view. `extend` makes a range of the selection. */
  select(
    to: Anchor | ((cursor: number | undefined) => number),
    placement: Placement,
    extend = false,
  ): Promise<void> {
    return this.#inTurn(async () => {
      const { selection, page } = current();
      // An entry that was filtered out, or left far behind, is no place to move on from.
      const cursor = page?.rows.some(({ id }) => id === selection?.row.id)
        ? selection?.index
        : undefined;
      const anchor: Anchor =
        typeof to === 'function' ? { kind: 'row', index: Math.max(to(cursor), 0) } : to;
      const atHand = anchor.kind === 'row' && page?.rows[anchor.index - page.start] !== undefined;
      set({ following: false });
      const index = atHand
        ? anchor.index
        : await this.#jump(anchor, placement === 'nearest' ? 'center' : placement);
      const { start = 0, rows = [] } = current().page ?? {};
      const row = rows[index - start];
      if (!row) return;
      const from =
        extend && selection
          ? (selection.from ?? { id: selection.row.id, index: selection.index })
          : undefined;
      flushSync(() => set({ selection: { row, index, from } }));
      if (atHand) this.#place(index, placement);
      this.#hold(index);
      this.#fillEdges();
    });
  }

  readonly onScroll = (): void => {
    const scroller = this.#scroller;
    if (!scroller || Math.abs(scroller.scrollTop - this.#ownScrollTop) < 1) return;
    const downwards = scroller.scrollTop > this.#ownScrollTop;
    this.#ownScrollTop = scroller.scrollTop;
    const { page, following } = current();
    const atEnd =
      this.#roomBelow() < 2 && page !== undefined && page.start + page.rows.length >= page.shown;
    if (atEnd ? downwards : !downwards && following) set({ following: atEnd });
    this.#holdTopRow();
    this.#fillEdges();
  };

  /** A selected row that was in sight stays in sight, as when its detail opens beneath the list. */
  #onResize(): void {
    const { selection, visible, following } = current();
    this.#restore();
    if (
      following ||
      !selection ||
      selection.index < visible.first ||
      selection.index > visible.last
    )
      return;
    this.#place(selection.index, 'nearest');
    this.#hold(selection.index);
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => undefined);
    return done;
  }

  async #fetch(anchor: Anchor): Promise<Rows> {
    const inSight = Math.min(Math.ceil(window.innerHeight / MIN_ROW_PX), 200);
    // While following, every page is new, so it is kept small; scrolling up fetches a full one.
    const margin =
      anchor.kind === 'end' && current().following ? FOLLOWING_MARGIN_ROWS : MARGIN_ROWS;
    const { state, find, expanded } = current();
    const wanted = { anchor, before: margin, after: inSight + margin, find: findQuery(find) };
    const page = await logs.rows({ ...wanted, expanded });
    if (current().state?.tab !== state?.tab) throw new DOMException('Another tab', 'AbortError');
    return page;
  }

  async #jump(anchor: Anchor, placement: Placement): Promise<number> {
    set({ following: false });
    const page = await this.#fetch(anchor);
    this.#show(page, placement);
    this.#place(page.focus, placement);
    this.#hold(page.focus);
    // An entry that the filter has not reached yet is still the one to come back to.
    if (anchor.kind === 'entry') this.#held.anchor = anchor;
    return page.focus;
  }

  #show(fetched: Rows, placement: Placement): void {
    const height = this.#scroller?.clientHeight ?? 0;
    const top =
      typeof placement === 'number' ? placement : placement === 'end' ? height : height / 2;
    // A row may be cut by either edge.
    const rows = Math.ceil(height / MIN_ROW_PX) + 2;
    const page = drawable(fetched, current().page, { rows, above: Math.ceil(top / MIN_ROW_PX) });
    // The rest follows in later tasks, unless the scrollbar has been dragged on.
    if (page.rows.length < fetched.rows.length && this.#wantedRow === undefined) this.refresh();
    const { selection } = current();
    const at = page.rows.findIndex(({ id }) => id === selection?.row.id);
    const [row, index] = [page.rows[at], page.start + at];
    // A range is a run of row numbers, so it cannot outlive a change in them.
    const moved = row &&
      selection && {
        ...selection,
        row,
        index,
        from: index === selection.index ? selection.from : undefined,
      };
    flushSync(() => set({ page, selection: moved ?? selection }));
  }

  #rows(): HTMLElement[] {
    return [...(this.#scroller?.firstElementChild?.children ?? [])] as HTMLElement[];
  }

  #roomBelow(): number {
    const { scrollHeight = 0, scrollTop = 0, clientHeight = 0 } = this.#scroller ?? {};
    return scrollHeight - scrollTop - clientHeight;
  }

  /** Puts the held row back where it was. False if it is not on the page. */
  #restore(): boolean {
    const { page, following } = current();
    const { anchor, offset } = this.#held;
    const at = page?.rows.findIndex(({ id }) => anchor.kind === 'entry' && id === anchor.id) ?? -1;
    if (page && (following || at >= 0)) this.#place(page.start + at, following ? 'end' : offset);
    return following || at >= 0;
  }

  #place(index: number, placement: Placement): void {
    const scroller = this.#scroller;
    if (!scroller) return;
    const { offsetTop: top = 0, offsetHeight: height = 0 } =
      this.#rows()[index - (current().page?.start ?? 0)] ?? {};
    const { scrollTop, clientHeight, scrollHeight } = scroller;
    const wanted =
      typeof placement === 'number'
        ? top - placement
        : {
            end: scrollHeight,
            center: top - Math.max(clientHeight - height, 0) / 2,
            nearest: Math.min(Math.max(scrollTop, top + height - clientHeight), top),
          }[placement];
    // The browser's own anchoring has often got there already, without breaking a smooth scroll.
    if (Math.abs(wanted - scrollTop) >= 1) scroller.scrollTop = wanted;
    this.#ownScrollTop = scroller.scrollTop;
    this.#noteVisible();
  }

  #hold(index: number): void {
    const at = index - (current().page?.start ?? 0);
    const [row, element] = [current().page?.rows[at], this.#rows()[at]];
    if (!row || !element) return;
    const offset = element.offsetTop - (this.#scroller?.scrollTop ?? 0);
    this.#held = { anchor: { kind: 'entry', id: row.id, near: index }, offset };
  }

  #holdTopRow(): void {
    this.#noteVisible();
    this.#hold(current().visible.first);
  }

  #noteVisible(): void {
    const { scrollTop = 0, clientHeight = 0 } = this.#scroller ?? {};
    const { start = 0, rows = [] } = current().page ?? {};
    const elements = this.#rows();
    const first = Math.max(
      elements.findIndex((row) => row.offsetTop + row.offsetHeight > scrollTop),
      0,
    );
    const last = Math.max(
      elements.findLastIndex((row) => row.offsetTop < scrollTop + clientHeight),
      0,
    );
    const [from, to] = [rows[first]?.time ?? undefined, rows[last]?.time ?? undefined];
    set({ visible: { first: start + first, last: start + last, from, to } });
  }

  #fillEdges(): void {
    const { page } = current();
    if (!page) return;
    const above = page.start > 0 && (this.#scroller?.scrollTop ?? 0) < EDGE_PX;
    const below = page.start + page.rows.length < page.shown && this.#roomBelow() < EDGE_PX;
    if (above || below) this.refresh();
  }
}

export const viewport = new Viewport();
