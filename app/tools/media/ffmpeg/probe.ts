import { Failure } from '../../../platform/errors';
import { runProgram } from '../../../platform/run-program';
import { readTime } from '../times';
import { asFile, gist, runFfmpeg } from './run';

type Tags = Record<string, string | undefined>;

interface RawStream {
  index: number;
  codec_type?: string;
  codec_name?: string;
  duration?: string;
  bit_rate?: string;
  channels?: number;
  width?: number;
  height?: number;
  sample_aspect_ratio?: string;
  avg_frame_rate?: string;
  r_frame_rate?: string;
  disposition?: { attached_pic?: number };
  side_data_list?: { rotation?: number }[];
  tags?: Tags;
}

interface RawProbe {
  streams?: RawStream[];
  chapters?: { id: number; start_time: string; end_time: string; tags?: Tags }[];
  format?: { duration?: string; bit_rate?: string };
}

export interface Stream {
  index: number;
  /** `audio`, `video`, `subtitle`, `attachment`, `data`, or `cover` for a still picture. */
  kind: string;
  codec: string;
  seconds?: number;
  /** Bits a second; the whole file's where the stream states none. */
  bitRate: number;
  channels: number;
  /** In stored pixels, after the turn that a phone notes in its videos. */
  width: number;
  height: number;
  /** The shown width over the shown height. */
  aspect: number;
  fps: number;
  /** With keys in lower case. */
  tags: Tags;
}

export interface Chapter {
  id: number;
  start: number;
  end: number;
  title?: string;
}

export interface Media {
  streams: Stream[];
  chapters: Chapter[];
}

const positive = (value: number | undefined) =>
  value !== undefined && value > 0 && Number.isFinite(value) ? value : undefined;

function ratio(text = ''): number | undefined {
  const [over, under] = text.split(/[:/]/);
  return positive(Number(over) / Number(under));
}

function lowerKeys(tags: Tags = {}): Tags {
  return Object.fromEntries(Object.entries(tags).map(([key, value]) => [key.toLowerCase(), value]));
}

function readStream(raw: RawStream, format: RawProbe['format']): Stream {
  const tags = lowerKeys(raw.tags);
  const { width = 0, height = 0 } = raw;
  const aspect = (width * (ratio(raw.sample_aspect_ratio) ?? 1)) / height;
  const turned = raw.side_data_list?.some(({ rotation = 0 }) => Math.abs(rotation) % 180 === 90);
  return {
    index: raw.index,
    kind: raw.disposition?.attached_pic ? 'cover' : (raw.codec_type ?? 'data'),
    codec: raw.codec_name ?? 'unknown',
    // Matroska gives the length and rate of a stream only as tags.
    seconds:
      positive(Number(raw.duration)) ??
      positive(readTime(tags.duration ?? '')) ??
      positive(Number(format?.duration)),
    bitRate: positive(Number(raw.bit_rate ?? tags.bps ?? format?.bit_rate)) ?? 0,
    channels: raw.channels ?? 0,
    ...(turned ? { width: height, height: width, aspect: 1 / aspect } : { width, height, aspect }),
    fps: ratio(raw.avg_frame_rate) ?? ratio(raw.r_frame_rate) ?? 0,
    tags,
  };
}

/** Reads a stream to its end without decoding it, for its true length. */
async function measure(file: string, { index }: Stream, signal: AbortSignal) {
  const args = ['-i', asFile(file), '-map', `0:${index}`, '-c', 'copy', '-f', 'null', '-'];
  return positive((await runFfmpeg(args, signal)).seconds);
}

export async function probe(file: string, signal: AbortSignal): Promise<Media> {
  const show = ['-show_format', '-show_streams', '-show_chapters'];
  const { status, stdout, stderr } = await runProgram(
    ['ffprobe', '-v', 'warning', '-of', 'json', ...show, '-i', asFile(file)],
    { signal, from: 'ffmpeg', env: { AV_LOG_FORCE_NOCOLOR: '1' } },
  );
  if (status !== 0) {
    const unknown = stderr.includes('Invalid data found');
    throw new Failure(unknown ? 'not a media file, or a damaged one' : gist(stderr));
  }
  const raw = JSON.parse(stdout.toString()) as RawProbe;
  const streams = (raw.streams ?? []).map((stream) => readStream(stream, raw.format));
  // For raw AAC, and MP3 without a header, ffprobe guesses a length that can be far off.
  const guessed = stderr.includes('Estimating duration from bitrate');
  for (const stream of streams) {
    if (stream.kind !== 'audio' || (stream.seconds !== undefined && !guessed)) continue;
    stream.seconds = await measure(file, stream, signal);
  }
  const chapters = (raw.chapters ?? []).map(({ id, start_time, end_time, tags }) => ({
    id,
    start: Number(start_time),
    end: Number(end_time),
    title: lowerKeys(tags).title,
  }));
  return { streams, chapters };
}

export function streamsOf({ streams }: Media, kind: string): Stream[] {
  return streams.filter((stream) => stream.kind === kind);
}
