import path from 'node:path';
import type { RecipeOf } from '../../../contract/media';
import { Failure, UsageError } from '../../../platform/errors';
import { countOf } from '../../../platform/terminal/file-report';
import { fillName } from '../../../platform/text/name-template';
import { readGoals } from '../ffmpeg/loudness';
import { streamsOf, type Stream } from '../ffmpeg/probe';
import { clock, optionalTime } from '../times';
import { checkTemplate } from './names';
import { copyAudio, cutInto, readSpan, type Span } from './pieces';
import { firstAudio, Skip, type Output, type Planner } from './task';

type OggRecipe = RecipeOf<'toogg'>;

const STEREO = 'aformat=channel_layouts=stereo';
const BEEP = `sine=frequency=880:duration=0.3,${STEREO}`;

function encode({ volume, loudnorm, beep }: OggRecipe, measured: string | undefined): string[] {
  const filters = [STEREO, measured, loudnorm && 'aresample=48000', volume && `volume=${volume}`];
  const chain = filters.filter(Boolean).join();
  const graph = beep ? `${BEEP}[beep];[in]${chain}[rest];[beep][rest]concat=v=0:a=1` : chain;
  return ['-af', graph, '-c:a', 'libvorbis'];
}

function readLength(text: string | undefined, what: string): number | undefined {
  const seconds = optionalTime(text, what);
  if (seconds === 0) throw new UsageError(`the ${what} must be more than 0`);
  return seconds;
}

function spanOf({ seconds }: Stream, start: number, length: number | undefined): Span {
  if (seconds === undefined) return { start, length };
  if (start >= seconds) throw new Failure(`it ends at ${clock(seconds)}, before the start`);
  return { start, length, seconds: Math.min(seconds - start, length ?? Infinity) };
}

export function planOgg(recipe: OggRecipe): Planner {
  const start = optionalTime(recipe.start, 'start') ?? 0;
  const length = readLength(recipe.length, 'length');
  const each = readLength(recipe.pieceLength, 'length of a piece');
  const goals = readGoals(recipe.loudnormOptions);
  checkTemplate(recipe.name, { name: 'name' });
  checkTemplate(recipe.pieceName, { n: 1, name: 'name' });
  const filtered = [recipe.volume, recipe.loudnorm, recipe.beep].some(Boolean);
  const ifExists = recipe.skipExisting ? 'skip' : 'number';

  return async ({ path: source, stem, folder, media }, names) => {
    const audio = firstAudio(media);
    const whole = spanOf(audio, start, length);
    const cut = start > 0 || length !== undefined || each !== undefined;
    const copies = audio.codec === 'vorbis' && audio.channels === 2 && !filtered;
    const wanted = path.resolve(folder, fillName(recipe.name, { name: stem }));
    if (wanted === source && audio.codec === 'vorbis' && !filtered && !cut) {
      throw new Skip('it is Ogg Vorbis already');
    }
    const read = (span: Span) => [...readSpan(source, span), '-map', `0:${audio.index}`];
    const output = (file: string, span: Span): Output => ({
      path: file,
      seconds: span.seconds,
      args: (measured) => [
        ...read(span),
        ...(copies ? copyAudio(audio, span) : encode(recipe, measured)),
        ...(cut ? ['-map_chapters', '-1'] : []),
        ...['-f', 'ogg'],
      ],
    });

    const outputs: Output[] = [];
    if (each === undefined)
      outputs.push(output(await names.claim(wanted, ifExists, { source }), whole));
    else {
      const name = path.basename(wanted).replace(/\.og[ga]$/i, '');
      const home = await names.claim(path.join(path.dirname(wanted), name), ifExists, {
        source,
        isFolder: true,
      });
      for (const [index, span] of cutInto(whole, each).entries()) {
        const piece = path.resolve(home, fillName(recipe.pieceName, { n: index + 1, name }));
        outputs.push(output(await names.claim(piece, 'number'), span));
      }
    }
    const streams = streamsOf(media, 'audio').length;
    const note = [
      copies ? 'Vorbis is copied' : `${audio.codec} to Vorbis`,
      streams > 1 && `the first of ${streams} audio streams`,
      recipe.loudnorm && 'normalised',
      each && countOf(outputs.length, 'piece'),
    ];
    return {
      note: note.filter(Boolean).join(', '),
      seconds: whole.seconds,
      outputs,
      loudness: recipe.loudnorm ? { input: read(whole), goals } : undefined,
    };
  };
}
