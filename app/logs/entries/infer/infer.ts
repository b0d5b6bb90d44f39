import { SPACE, TAB } from '../bytes';
import type { Layout, StampLayout } from '../layout';
import { StampReader } from '../stamps';
import { rankFormats } from './day-order';
import { chooseLevelRule, structureOf } from './level-rule';
import { companionsOf, ownerAmong } from './mixed';
import { spread, visibleText, vote, VOTERS, type Sample } from './vote';

export type { Sample };

/** How many more lines vote when the first ones show no stamps. */
const SECOND_LOOK = 20;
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
  const owner = ownerAmong(ranked, voters);
  if (!owner) return { stamps: [], rivals: [] };

  const { place } = owner;
  const [chosen, ...rivals] = rankFormats(owner.formats, place, lines, modified);
  const main = withFractionKey({ format: chosen!, place }, lines);
  // Should a later date rule the chosen order out, its line still starts an entry.
  const fallbacks = rivals.map((rival) => ({ format: rival, place }));
  return { stamps: [main, ...companionsOf(main, voters, format), ...fallbacks], rivals };
}

/** Finds how a file's lines are laid out. `format` is the user's own, or `none`. */
export function inferLayout(sample: Sample, format?: string): Layout {
  const { stamps, rivals } =
    format === 'none' ? { stamps: [], rivals: [] } : inferStamps(sample, format);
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
  };
}
