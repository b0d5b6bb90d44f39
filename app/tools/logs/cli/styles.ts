import type { Source } from '../../../logs/source/source';
import { printable, wantsColor } from '../../../platform/terminal/output';
import type { Style } from '../../../logs/sink/entry-format';
import { writerOfStdout, type Write } from '../../../logs/sink/merge/output';
import { distinguishingParts, sourceNames } from '../names';
import type { Flags } from './options';

/** Terminal colours that read on a light and on a dark background, the clearest first. */
const COLORS = [
  [36, 33, 35, 32, 34, 31],
  [96, 93, 95, 92, 94, 91],
];

function palette(seed: string | undefined): number[] {
  if (seed === undefined) return COLORS.flat();
  const rank = (color: number) =>
    Buffer.from(`${color}${seed}${color}`).reduce(
      (hash, byte) => Math.imul(hash ^ byte, 16_777_619),
      0,
    );
  return COLORS.flatMap((colors) => [...colors].sort((a, b) => rank(a) - rank(b)));
}

function prefixesOf(sources: Pick<Source, 'key' | 'title'>[]): string[] {
  if (sources.some(({ title }) => title)) return sourceNames(sources);
  return distinguishingParts(sources.map(({ key }) => key));
}

function isColored({ useColors, colors }: Flags): boolean {
  return useColors === true || (colors && wantsColor());
}

/** Writes entries to stdout, through `--highlight` if that applies. */
export async function outputFor(flags: Flags): Promise<Write> {
  if (!flags.highlight || !isColored(flags)) return writerOfStdout();
  return (await import('../../../logs/sink/highlight/output')).highlighting(writerOfStdout());
}

/** How each of these sources is printed. */
export function stylesFor(sources: Pick<Source, 'key' | 'title'>[], flags: Flags): Style[] {
  if (flags.json || flags.csv) {
    const spelled = flags.csv && process.stdout.isTTY;
    return sources.map(({ key }) => ({
      format: flags.json ? 'json' : 'csv',
      source: spelled ? printable(key) : key,
      extract: flags.extract,
    }));
  }
  const prefixes = flags.addFilePrefix ? prefixesOf(sources).map(printable) : [];
  const colors = isColored(flags) ? palette(flags.colorSeed) : [];
  return sources.map((_, at) => ({
    format: 'text',
    prefix: prefixes[at],
    [flags.highlight ? 'prefixColor' : 'color']: colors[at % colors.length],
  }));
}
