import path from 'node:path';
import type { RecipeOf } from '../../../contract/media';
import { UsageError } from '../../../platform/errors';
import { countOf } from '../../../platform/terminal/file-report';
import { clock, readTime } from '../times';
import { copyAudio, cutInto, readSpan } from './pieces';
import { firstAudio, type Output, type Planner } from './task';

const threeDigits = (number: number) => String(number).padStart(3, '0');

/** A bare number is minutes. */
function readMinutes(text: string): number {
  const seconds = /^[\d.]+$/.test(text.trim()) ? Number(text) * 60 : readTime(text);
  if (seconds !== undefined && seconds > 0) return seconds;
  throw new UsageError(`"${text}" is not a length for the pieces; try 15 (minutes) or 90s`);
}

export function planSplit(recipe: RecipeOf<'split'>): Planner {
  const each = readMinutes(recipe.minutes);
  if (recipe.prefix === '') throw new UsageError('the prefix is empty');
  if (!/^\.?\w*$/.test(recipe.extension ?? '')) {
    throw new UsageError(`"${recipe.extension ?? ''}" is not an extension`);
  }
  const bare = recipe.ffmpegOptions[0] === '-';
  const own = recipe.ffmpegOptions.slice(bare ? 1 : 0);

  return async ({ path: source, stem, number, folder, media }, names) => {
    const audio = firstAudio(media);
    const extension = (recipe.extension || path.extname(source) || 'mka').replace(/^\./, '');
    const prefix = recipe.prefix.replaceAll('{name}', () => stem);
    const start = `${prefix}-${recipe.numberSources ? `${threeDigits(number)}.` : ''}`;
    const outputs: Output[] = [];
    for (const span of cutInto({ start: 0, seconds: audio.seconds }, each)) {
      const name = `${start}${threeDigits(outputs.length + 1)}.${extension}`;
      const copy = ['-map', `0:${audio.index}`, '-map_chapters', '-1', ...copyAudio(audio, span)];
      outputs.push({
        path: await names.claim(path.resolve(folder, name), 'refuse'),
        // The user's options may change the length.
        seconds: own.length > 0 ? undefined : span.seconds,
        args: () => [...readSpan(source, span), ...(bare ? [] : copy), ...own],
      });
    }
    const note = `${countOf(outputs.length, 'piece')} of up to ${clock(each)}`;
    return { note, seconds: audio.seconds, outputs };
  };
}
