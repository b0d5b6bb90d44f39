import { createInterface } from 'node:readline';
import { Failure } from '../../../platform/errors';
import { runProgram } from '../../../platform/run-program';

const QUIETLY = ['-hide_banner', '-nostdin', '-nostats', '-v', 'error', '-progress', 'pipe:1'];
/** Before version 7, ffmpeg exits with 0 after these. */
const NOT_WRITTEN = /Error (writing trailer|closing file).*|No space left on device/;
/** What ffmpeg adds after the line that gives the cause. */
const AFTERMATH = /^(Conversion failed|Error (initializing|opening) output|Last message repeated)/;

/** A path that ffmpeg can take for neither an option nor a URL. */
export function asFile(file: string): string {
  return `file:${file}`;
}

/** The gist of ffmpeg's errors, without the addresses and paths that it puts before them. */
export function gist(stderr: string): string {
  const lines = stderr
    .split('\n')
    .map((line) => line.replace(/^(\[[^\]]* @ [^\]]*\] ?)+|^file:.*: /, '').trim())
    .filter((line) => line !== '' && !AFTERMATH.test(line));
  return [...new Set(lines)].slice(-2).join('; ');
}

export interface Encoded {
  /** How much was written. */
  seconds: number;
  stderr: string;
}

export async function runFfmpeg(
  args: string[],
  signal: AbortSignal,
  onProgress?: (seconds: number) => void,
): Promise<Encoded> {
  let seconds = 0;
  const { status, stderr } = await runProgram(['ffmpeg', ...QUIETLY, ...args], {
    signal,
    // SVT-AV1 has a log of its own, where 1 stands for errors only.
    env: { SVT_LOG: '1', AV_LOG_FORCE_NOCOLOR: '1' },
    async read(stdout) {
      for await (const line of createInterface(stdout)) {
        const microseconds = /^out_time_us=(\d+)$/.exec(line)?.[1];
        if (!microseconds) continue;
        seconds = Number(microseconds) / 1e6;
        onProgress?.(seconds);
      }
    },
  });
  const encoder = /Unknown encoder '(.*)'/.exec(stderr)?.[1];
  if (encoder) throw new Failure(`this ffmpeg was built without the encoder ${encoder}`);
  if (status !== 0 || NOT_WRITTEN.test(stderr)) {
    throw new Failure(`ffmpeg: ${gist(stderr) || `ended with status ${status}`}`);
  }
  return { seconds, stderr };
}
