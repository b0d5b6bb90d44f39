// A file may show stamps of several layouts. Either several programs write to it, and their times
// fit together, or some of the stamps are quoted in the entries of the others.
import type { StampLayout } from '../layout';
import { StampReader } from '../stamps';
import { DAY, SECOND } from '../time/calendar';
import { Clock } from '../time/clock';
import type { Candidate } from './candidates';
import { rankFormats } from './day-order';
import { runsForward, vote, type Sample } from './vote';

const MAX_LAYOUTS = 4;
/** How long a program may have been silent before it went on in another layout. */
const LONGEST_PAUSE = 30 * DAY;
/** The share of the changes between two layouts that must stay within a day. */
const FITTING_SHARE = 0.9;
/** Programs may differ in zone, but a stamp deep in a line must keep step not to be a quotation. */
const LATENESS = { usual: DAY, inner: 5 * SECOND };
/** After more fields than this, a date that no punctuation marks is part of a sentence. */
const LAST_UNMARKED_FIELD = 2;
/** How many lines a further layout needs. A date in a column is the most easily a quotation. */
const LEAST_LINES = { json: 1, start: 2, logfmt: 3, column: 3 };
/** Where stamps open their lines, another layout needs this many lines for each of theirs. */
const LEAST_SHARE = { start: 0.02, inner: 0.1 };
/** Lines without this are not worth another vote. */
const TIME_LIKE = /\d[:.]\d\d[:.]\d|\d{6}/;

/** A line with a time to the second, and a year. */
const FULL_STAMP = /^(?=.*\d:\d\d:\d\d).*\b(?:19|20)\d\d[-/ ]|\d:\d\d:\d\d.* (?:19|20)\d\d\b/;

function layoutOf({ formats, place }: Candidate, { lines, modified }: Sample): StampLayout {
  return { format: rankFormats(formats, place, lines, modified)[0]!, place };
}

/** Whether the lines of a second layout are entries of the same log: their times fit in. */
function fitsBeside(known: StampLayout[], other: StampLayout, sample: Sample): boolean {
  const readers = [known, [other]].map((layouts) => new StampReader(layouts, () => 0));
  const stamped = sample.lines.flatMap((line) => {
    const walls = readers.map((reader) => reader.wallOf(line));
    const own = walls.findIndex((wall) => !Number.isNaN(wall));
    return own < 0 ? [] : [{ own, wall: walls[own]! }];
  });
  const clock = new Clock(() => 0, stamped.find(({ wall }) => wall > 0)?.wall ?? sample.modified);
  const times = stamped.map(({ wall }) => clock.complete(wall));
  const gaps = stamped.flatMap(({ own }, at) =>
    at > 0 && own !== stamped[at - 1]!.own ? [times[at]! - times[at - 1]!] : [],
  );
  // One change is a program that was reconfigured; many are several programs writing to one file.
  if (gaps.length === 1) return gaps[0]! > -DAY && gaps[0]! < LONGEST_PAUSE;
  const inner = known[0]!.place.kind === 'start' && other.place.kind !== 'start';
  const fitting = gaps.filter((gap) => gap > -LATENESS[inner ? 'inner' : 'usual'] && gap < DAY);
  return gaps.length > 0 && fitting.length >= gaps.length * FITTING_SHARE;
}

/** Whether it is a column of a table inside the entries, such as START and TIME of `ps`. */
function isTableColumn(candidate: Candidate, sample: Sample): boolean {
  const partial = candidate.kind === 'yearless' || candidate.kind === 'clock';
  return partial && candidate.place.kind === 'column' && !runsForward(candidate, sample);
}

/** The full dates that stand above the tables in which `column` was seen. */
export function headingOver(column: Candidate, sample: Sample, format?: string) {
  if (!isTableColumn(column, sample)) return undefined;
  const lines = sample.lines.filter((line) => FULL_STAMP.test(line.toString('latin1', 0, 240)));
  const [heading] = vote({ ...sample, lines }, format);
  const above = heading?.kind === 'dated' && sample.lines.indexOf(lines[0]!) <= column.seenIn[0]!;
  return above && lines.length * 2 < sample.lines.length ? heading : undefined;
}

/** The best candidate, unless its dates are quoted inside the entries of one that opens the file. */
export function ownerAmong([best, ...others]: Candidate[], sample: Sample): Candidate | undefined {
  if (!best || best.seenIn[0] === 0) return best;
  const encloses = ({ kind, place, seenIn }: Candidate) =>
    kind !== 'clock' &&
    seenIn[0] === 0 &&
    seenIn.at(-1)! > best.seenIn[0]! &&
    !seenIn.some((line) => best.seenIn.includes(line)) &&
    (place.kind === 'start' || seenIn.length >= best.seenIn.length);
  const outer = others.find(encloses);
  if (!outer) return best;
  return fitsBeside([layoutOf(outer, sample)], layoutOf(best, sample), sample) ? best : outer;
}

/** Whether so many lines are enough to make a candidate the stamp of another program. */
function mayJoin(
  { kind, place }: Candidate,
  main: StampLayout,
  own: number,
  stamped: number,
): boolean {
  if (kind === 'clock' || own < LEAST_LINES[place.kind]) return false;
  if (place.kind === 'json' && main.place.kind === 'json') return true;
  // Elsewhere a number may be anything, and JSON is mostly an entry's payload.
  if (kind === 'epoch' || (place.kind === 'json' && own < LEAST_LINES.column)) return false;
  if (main.place.kind !== 'start') return true;
  const unmarked = place.kind === 'column' && place.lead.trim() === '';
  if (unmarked && place.fields[0] > LAST_UNMARKED_FIELD) return false;
  return own >= stamped * LEAST_SHARE[place.kind === 'start' ? 'start' : 'inner'];
}

/** The layouts of other programs that write to the same file, found in the lines left unread. */
export function companionsOf(main: StampLayout, sample: Sample, format?: string): StampLayout[] {
  const unreadBy = (layout: StampLayout, lines: Buffer[]) => {
    const reader = new StampReader([layout], () => 0);
    return lines.filter((line) => Number.isNaN(reader.wallOf(line)));
  };
  let unread = unreadBy(main, sample.lines);
  const stamped = sample.lines.length - unread.length;
  unread = unread.filter((line) => TIME_LIKE.test(line.toString('latin1', 0, 512)));

  const layouts = [main];
  for (const candidate of vote({ ...sample, lines: unread }, format)) {
    if (layouts.length === MAX_LAYOUTS) break;
    if (isTableColumn(candidate, { ...sample, lines: unread })) continue;
    const layout = layoutOf(candidate, sample);
    const rest = unreadBy(layout, unread);
    if (!mayJoin(candidate, main, unread.length - rest.length, stamped)) continue;
    if (!fitsBeside(layouts, layout, sample)) continue;
    layouts.push(layout);
    unread = rest;
  }
  return layouts.slice(1);
}
