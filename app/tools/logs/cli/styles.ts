import { wantsColor } from '../../../platform/terminal/output';
import type { Style } from '../../../logs/sink/entry-format';
import { distinguishingParts } from '../names';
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

/** How each of these sources is printed. */
export function stylesFor(sources: string[], flags: Flags): Style[] {
  if (flags.json || flags.csv) {
    return sources.map((source) => ({ format: flags.json ? 'json' : 'csv', source }));
  }
  const prefixes = flags.addFilePrefix ? distinguishingParts(sources) : [];
  const colors = flags.useColors || (flags.colors && wantsColor()) ? palette(flags.colorSeed) : [];
  return sources.map((_, at) => ({
    format: 'text',
    prefix: prefixes[at],
    color: colors[at % colors.length],
  }));
}
