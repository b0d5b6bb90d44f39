import { useEffect, useState } from 'react';
import {
  mediaForm,
  type MediaForm,
  type MediaTool,
  type RecipeInput,
} from '../../../app/contract/media';
import { attempt } from '../../lib/toasts';
import { media } from './client';

/** The options, which the engine keeps over a restart. Undefined until they are read. */
export function useForm(): [MediaForm | undefined, (change: Partial<MediaForm>) => void] {
  const [form, setForm] = useState<MediaForm>();
  useEffect(() => attempt(media.form(undefined).then(setForm)), []);
  function update(change: Partial<MediaForm>) {
    const next = mediaForm.parse({ ...form, ...change });
    setForm(next);
    attempt(media.saveForm(next));
  }
  return [form, update];
}

const given = (text: string) => text.trim() || undefined;

export function recipeFor(tool: MediaTool, form: MediaForm): RecipeInput {
  const folder = given(form.folder);
  const { skipExisting } = form;
  switch (tool) {
    case 'toogg':
      return {
        ...{ tool, folder, skipExisting },
        start: given(form.start),
        length: given(form.length),
        pieceLength: given(form.pieceLength),
        volume: form.volume === '1' ? undefined : Number(form.volume),
        loudnorm: form.loudnorm,
        beep: form.beep,
        removeSources: form.removeSources,
      };
    case 'tomkv':
      return {
        ...{ tool, folder, skipExisting },
        force: form.force,
        firstStreams: form.streams === 'first',
        audio: form.streams === 'all' ? 'all' : undefined,
        audioTag: form.streams === 'language' ? `language=${form.language.trim()}` : undefined,
        attachments: form.attachments,
        copyMtime: form.copyMtime,
      };
    case 'split':
      return { tool, folder, prefix: '{name}', minutes: given(form.minutes) };
    case 'audio-split-m4b':
      return { tool, folder, name: form.chapterName, rawTitles: form.rawTitles, wav: form.wav };
  }
}

/** The flags that are set: `true` stands for one without a value. */
function flags(all: Record<string, string | number | boolean | undefined>): string[] {
  return Object.entries(all).flatMap(([flag, value]) => {
    if (!value) return [];
    return value === true ? [flag] : [flag, String(value)];
  });
}

/** The arguments of the command that does the same. */
export function commandFor(recipe: RecipeInput, paths: string[]): string[] {
  const { tool, folder } = recipe;
  const where = flags({ '-T': folder, '--beside': !folder });
  switch (tool) {
    case 'toogg': {
      const { start, length, pieceLength, volume, loudnorm, beep, removeSources } = recipe;
      const span = flags({ '-s': start, '-l': length, '-c': pieceLength, '-b': beep });
      const rest = { '-v': volume, '-L': loudnorm, '-N': recipe.skipExisting, '-x': removeSources };
      return [tool, '-i', ...flags({ '-T': folder }), ...span, ...flags(rest), ...paths];
    }
    case 'tomkv': {
      const { force, firstStreams, audio, audioTag, attachments, copyMtime } = recipe;
      const streams = flags({ '-1': firstStreams, '-a': audio, '-A': audioTag, '-t': attachments });
      const rest = flags({ '-f': force, '-N': recipe.skipExisting, '--copy-mtime': copyMtime });
      return [tool, '-x', ...where, ...streams, ...rest, ...paths];
    }
    case 'split':
      return [tool, ...where, recipe.prefix, recipe.minutes ?? '15', '--', ...paths];
    case 'audio-split-m4b': {
      const rest = { '-f': recipe.name, '--name-format-raw': recipe.rawTitles, '-w': recipe.wav };
      return [tool, ...where, ...flags(rest), ...paths];
    }
  }
}
