import path from 'node:path';
import type { RecipeOf } from '../../../contract/media';
import { Failure, UsageError } from '../../../platform/errors';
import { countOf } from '../../../platform/terminal/file-report';
import { fillName } from '../../../platform/text/name-template';
import { streamsOf, type Stream } from '../ffmpeg/probe';
import { asFile } from '../ffmpeg/run';
import { checkTemplate } from './names';
import { Skip, Unfit, type Planner } from './task';

type MkvRecipe = RecipeOf<'tomkv'>;

const [MAX_WIDTH, MAX_HEIGHT, LONG_SIDE] = [1400, 1500, 1280];
const [MAX_FPS, NEW_FPS] = [35, 30];
const SMALL_BIT_RATE = 2.5e6;
const AV1 = ['-c:v', 'libsvtav1', '-preset', '5', '-crf', '38', '-pix_fmt', 'yuv420p10le'];
const PICTURE_SUBTITLES = ['dvb_subtitle', 'dvd_subtitle', 'hdmv_pgs_subtitle', 'xsub'];
const MATROSKA_SUBTITLES = ['subrip', 'ass', 'ssa', 'webvtt', ...PICTURE_SUBTITLES];

const even = (pixels: number) => Math.max(Math.round(pixels / 2) * 2, 2);

/** The size of a video that needs scaling, in square pixels. */
export function scaledSize({ width, height, aspect }: Pick<Stream, 'width' | 'height' | 'aspect'>) {
  if (width <= MAX_WIDTH && height <= MAX_HEIGHT) return undefined;
  if (aspect >= 1) return { width: LONG_SIDE, height: even(LONG_SIDE / aspect) };
  return { width: even(LONG_SIDE * aspect), height: LONG_SIDE };
}

function chooseAudio(streams: Stream[], { audio, audioTag, firstStreams }: MkvRecipe): Stream[] {
  if (audio === 'all') return streams;
  if (audio) {
    const chosen = streams[Number(audio)];
    if (chosen) return [chosen];
    throw new Failure(`it has no audio stream ${audio}; they are numbered from 0`);
  }
  if (streams.length === 1) return streams;
  if (audioTag) {
    const [key = '', ...value] = audioTag.toLowerCase().split('=');
    const chosen = streams.find(({ tags }) => tags[key]?.toLowerCase() === value.join('='));
    if (chosen) return [chosen];
    if (!firstStreams) throw new Failure(`none of its audio streams has ${audioTag}`);
  }
  if (firstStreams) return streams.slice(0, 1);
  const languages = streams.map(({ tags }) => tags.language ?? 'und').join(', ');
  throw new Failure(`it has ${streams.length} audio streams (${languages}); choose among them`);
}

const isSmallOpus = ({ codec, channels }: Stream) => codec === 'opus' && channels <= 2;

function audioArguments(stream: Stream, place: number): string[] {
  const map = ['-map', `0:${stream.index}`];
  if (isSmallOpus(stream)) return [...map, `-c:a:${place}`, 'copy'];
  const mix = stream.channels > 2 ? [`-ac:a:${place}`, '2'] : [];
  return [...map, `-c:a:${place}`, 'libopus', `-b:a:${place}`, '96k', ...mix];
}

function subtitleCodec({ codec }: Stream, file: string): string {
  if (/\.(mp4|m4v|mov)$/i.test(file)) return 'mov_text';
  if (/\.webm$/i.test(file)) return 'webvtt';
  return MATROSKA_SUBTITLES.includes(codec) ? 'copy' : 'srt';
}

function checkOptions({ name, audio, audioTag }: MkvRecipe): void {
  checkTemplate(name, { name: 'name' });
  if (audio && !/^(\d+|all)$/.test(audio)) {
    throw new UsageError(`"${audio}" is not an audio stream; give its number, from 0, or all`);
  }
  if (audioTag && !/^[^=]+=/.test(audioTag)) {
    throw new UsageError(`"${audioTag}" is not a tag and its value, such as language=eng`);
  }
}

export function planMkv(recipe: MkvRecipe): Planner {
  checkOptions(recipe);

  return async ({ path: source, stem, folder, media }, names) => {
    const [videos, audios] = [streamsOf(media, 'video'), streamsOf(media, 'audio')];
    const [video] = videos;
    if (!video || audios.length === 0) throw new Unfit(`it has no ${video ? 'audio' : 'video'}`);
    if (videos.length > 1 && !recipe.firstStreams) {
      throw new Failure(`it has ${videos.length} video streams; choose the first`);
    }
    const audio = chooseAudio(audios, recipe);
    const size = scaledSize(video);
    const slowed = video.fps > MAX_FPS;
    const allSubtitles = streamsOf(media, 'subtitle');
    const subtitles = allSubtitles.filter(
      ({ codec }) => !size || !PICTURE_SUBTITLES.includes(codec),
    );
    const dropped = allSubtitles.length - subtitles.length;
    if (!recipe.force) {
      const modern = video.codec === 'hevc' || video.codec === 'av1';
      if (modern && video.bitRate < SMALL_BIT_RATE && !size && !slowed) {
        throw new Skip(`it is ${video.codec.toUpperCase()} under 2.5 Mbit/s already`);
      }
      if (dropped > 0) throw new Skip('scaling would lose its picture subtitles');
    }

    const wanted = path.resolve(folder, fillName(recipe.name, { name: stem }));
    const file = await names.claim(wanted, recipe.skipExisting ? 'skip' : 'number', { source });
    const odd = video.width % 2 === 1 || video.height % 2 === 1;
    const filters = [
      slowed && `fps=${NEW_FPS}`,
      size && `scale=${size.width}:${size.height},setsar=1`,
      // The encoder takes even sides only.
      !size && odd && 'crop=trunc(iw/2)*2:trunc(ih/2)*2:0:0',
    ].filter(Boolean);
    const args = [
      ...['-i', asFile(source), '-map', `0:${video.index}`],
      ...(filters.length > 0 ? ['-filter:v', filters.join()] : []),
      ...AV1,
      ...audio.flatMap(audioArguments),
      ...subtitles.flatMap((stream, place) => [
        ...['-map', `0:${stream.index}`],
        ...[`-c:s:${place}`, subtitleCodec(stream, file)],
      ]),
      ...(recipe.attachments ? ['-map', '0:t?', '-c:t', 'copy'] : []),
      // The old rate would be taken for the new one's, also by a second run of this tool.
      ...['-metadata:s', 'BPS=', '-metadata:s', 'BPS-eng='],
    ];
    const note = [
      `${video.codec} to AV1`,
      size && `${video.width}×${video.height} to ${size.width}×${size.height}`,
      slowed && `${Math.round(video.fps)} to ${NEW_FPS} fps`,
      audio.every(isSmallOpus) && 'Opus is copied',
      audio.some(({ channels }) => channels > 2) && 'mixed to stereo',
      audio.length < audios.length && `1 of ${audios.length} audio streams`,
      dropped > 0 && `without ${countOf(dropped, 'picture subtitle')}`,
    ];
    const { seconds } = video;
    return {
      note: note.filter(Boolean).join(', '),
      seconds,
      outputs: [{ path: file, seconds, args: () => args }],
      copyMtime: recipe.copyMtime,
    };
  };
}
