import path from 'node:path';
import type { RecipeOf } from '../../../contract/media';
import { countOf } from '../../../platform/terminal/file-report';
import { fillName } from '../../../platform/text/name-template';
import { clock } from '../times';
import { checkTemplate } from './names';
import { copyAudio, readSpan } from './pieces';
import { firstAudio, Unfit, type Output, type Planner } from './task';

/** Where a codec can be copied to. Matroska takes all others. */
const EXTENSIONS: Record<string, string> = {
  aac: 'aac',
  mp3: 'mp3',
  opus: 'opus',
  vorbis: 'ogg',
  flac: 'flac',
  alac: 'm4a',
};
/** Leaves room for the number and the extension in a name of 255 bytes. */
const MAX_TITLE_BYTES = 200;

const CLEANING: [RegExp, string][] = [
  [/[\\/?*;]|^\.+/g, '_'],
  [/:/g, '-_'],
  [/</g, '('],
  [/>/g, ')'],
  [/[|!"]/g, '-'],
  [/#/g, 'N'],
  [/[',\p{Cc}]/gu, ''],
  [/\.+$/, '_'],
  [/\s+$/, ''],
  [/\s/g, '_'],
];

function cleanTitle(title: string): string {
  return CLEANING.reduce((text, [found, replacement]) => text.replace(found, replacement), title);
}

/** A title comes from the file, so even a raw one may not lead to another folder. */
function asOneName(title: string): string {
  const safe = title.replace(/[/\\\0]|^\.\.?$/g, '_');
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(MAX_TITLE_BYTES));
  return safe.slice(0, read);
}

export function planChapters(recipe: RecipeOf<'audio-split-m4b'>): Planner {
  const sample = { n: 1, id: 0, title: 't', title_raw: 't', a: 0, b: 1, ext: 'aac', name: 'n' };
  checkTemplate(recipe.name, sample);

  return async ({ path: source, stem, folder, media }, names) => {
    const audio = firstAudio(media);
    const total = audio.seconds ?? Infinity;
    const chapters = media.chapters.filter(({ start, end }) => start < Math.min(end, total));
    if (chapters.length === 0) throw new Unfit('it has no chapters');
    const ext = recipe.wav ? 'wav' : (EXTENSIONS[audio.codec] ?? 'mka');
    const outputs: Output[] = [];
    let covered = 0;
    for (const { id, start, end, title: given } of chapters) {
      const n = outputs.length + 1;
      const raw = given?.trim() ? given : String(id);
      const title = asOneName(recipe.rawTitles ? raw : cleanTitle(raw));
      const values = { n, id, title, title_raw: asOneName(raw), a: start, b: end, ext, name: stem };
      const span = { start, length: end - start };
      const seconds = Math.min(end, total) - start;
      covered += seconds;
      outputs.push({
        path: await names.claim(path.resolve(folder, fillName(recipe.name, values)), 'refuse'),
        seconds,
        args: () => [
          ...readSpan(source, span),
          ...['-map', `0:${audio.index}`, '-map_chapters', '-1'],
          ...(recipe.wav ? ['-c:a', 'pcm_s16le'] : copyAudio(audio, span)),
          ...['-metadata', `title=${raw}`, '-metadata', `track=${n}/${chapters.length}`],
        ],
      });
    }
    const missed = (audio.seconds ?? covered) - covered;
    const rest = missed >= 1 ? `; ${clock(missed)} of it is in no chapter, and is left out` : '';
    return { note: countOf(outputs.length, 'chapter') + rest, seconds: covered, outputs };
  };
}
