import { ESC, SPACE, TAB } from '../bytes';
import { isJsonRecord } from '../keys';
import type { Layout, StampLayout } from '../layout';
import { looksContinued } from '../records/continuation';
import { StampReader } from '../stamps';
import { rankFormats } from './day-order';
import { chooseLevelRule, structureOf } from './level-rule';
import { companionsOf, headingOver, ownerAmong } from './mixed';
import { spread, visibleText, vote, VOTERS, type Sample } from './vote';

export type { Sample };

/** How many more lines vote when the first ones show no stamps. */
const SECOND_LOOK = 20;
/** So many lines that fit no layout are worth telling. */
const UNFITTED = { lines: 10, share: 1 / 3 };
/** A key right after whole seconds that holds the rest of the time. */
const FRACTION_KEY = /^\d{10}"?\s*,\s*"(\w*?(?:(nano|nsec)|(micro|usec)|milli|msec)\w*)"/i;

/** The layout with the key that holds its fraction, as in `{"seconds":…,"nanos":…}`. */
function withFractionKey(layout: StampLayout, lines: Buffer[]): StampLayout {
  const { format, place } = layout;
  if (format !== '%s' || place.kind !== 'json') return layout;
  const reader = new StampReader([layout], () => 0);
  for (const line of spread(lines, VOTERS)) {
    if (!reader.read(line, 0, line.length)) continue;
    const value = line.toString('latin1', reader.start, reader.start + 64);
    const [, key, nanos, micros] = FRACTION_KEY.exec(value) ?? [];
    // Such a key may also be how long something took.
    if (!key || /dur|elapsed|took|latency/i.test(key)) continue;
    const perSecond = nanos ? 1e9 : micros ? 1e6 : 1e3;
    return { ...layout, fraction: { place: { ...place, key }, perSecond } };
  }
  return layout;
}

function isIndented(line: Buffer): boolean {
  return line[0] === TAB || (line[0] === SPACE && line[1] === SPACE);
}

function inferStamps(
  { lines, modified }: Sample,
  format: string | undefined,
): Pick<Layout, 'stamps' | 'rivals'> {
  const written = lines.filter((line) => line.length > 0);
  // Indented lines are mostly stack traces, so they get a say only if the others have no stamps.
  let voters = { lines: written.filter((line) => !isIndented(line)), modified };
  let ranked = vote(voters, format);
  if (ranked.length === 0 && written.length > Math.min(voters.lines.length, 2 * VOTERS)) {
    voters = { lines: written, modified };
    ranked = vote(voters, format, SECOND_LOOK * VOTERS);
  }
  const best = ownerAmong(ranked, voters);
  if (!best) return { stamps: [], rivals: [] };
  const owner = headingOver(best, voters, format) ?? best;

  const { place } = owner;
  const [chosen, ...rivals] = rankFormats(owner.formats, place, lines, modified);
  const main = withFractionKey({ format: chosen!, place }, lines);
  // Should a later date rule the chosen order out, its line still starts an entry.
  const fallbacks = rivals.map((rival) => ({ format: rival, place }));
  return { stamps: [main, ...companionsOf(main, voters, format), ...fallbacks], rivals };
}

/** The same, where colour codes may stand inside the stamps. */
function inferColouredStamps(sample: Sample, format: string | undefined) {
  const coloured = sample.lines.filter((line) => line.includes(ESC));
  if (coloured.length === 0) return inferStamps(sample, format);
  const visible = (line: Buffer) => (line.includes(ESC) ? Buffer.from(visibleText(line)) : line);
  const found = inferStamps({ ...sample, lines: sample.lines.map(visible) }, format);
  const stamps = found.stamps.map((stamp) => {
    const reader = new StampReader([stamp], () => 0);
    const reading = (line: Buffer) => [reader.wallOf(line), reader.main?.zone].join();
    const differs = spread(coloured, VOTERS).some((line) => {
      const plain = reading(visible(line));
      return !plain.startsWith('NaN') && plain !== reading(line);
    });
    return differs ? { ...stamp, coloured: true } : stamp;
  });
  return { ...found, stamps };
}

/** Whether many of the lines after the first stamp are neither stamped nor part of a stack trace. */
function fitsBadly(lines: Buffer[], stamped: Buffer[]): boolean {
  if (lines.length - stamped.length < UNFITTED.lines) return false;
  const known = new Set(stamped);
  const later = lines.slice(lines.indexOf(stamped[0]!));
  const unfitted = later.filter(
    (line) =>
      !known.has(line) &&
      !isJsonRecord(line, 0, line.length) &&
      !looksContinued(line.toString('latin1', 0, 200)),
  );
  return unfitted.length >= Math.max(UNFITTED.lines, later.length * UNFITTED.share);
}

/** Finds how a file's lines are laid out. `format` is the user's own, or `none`. */
export function inferLayout(sample: Sample, format?: string): Layout {
  const { stamps, rivals } =
    format === 'none' ? { stamps: [], rivals: [] } : inferColouredStamps(sample, format);
  const reader = new StampReader(stamps, () => 0);
  const stamped =
    stamps.length > 0
      ? sample.lines.filter((line) => !Number.isNaN(reader.wallOf(line)))
      : sample.lines;
  const firstLines = spread(stamped, VOTERS);
  const place = stamps[0]?.place;
  const keyed = place?.kind === 'json' || place?.kind === 'logfmt' ? place : undefined;
  const structure = structureOf(firstLines.map(visibleText), keyed);
  return {
    stamps,
    rivals,
    structure,
    level: chooseLevelRule(firstLines, { stamps, structure }),
    ...(fitsBadly(sample.lines, stamped) && { unfitted: true }),
  };
}
