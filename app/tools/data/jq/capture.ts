import { Sink } from '../sink';
import { bytesSource, type Source, type Streams } from './files';
import { runJq } from './machine';

const MAX_STDERR_BYTES = 16_384;
const CHUNK_BYTES = 1 << 20;
const NEWLINE = 0x0a;

export interface CaptureOptions {
  maxBytes?: number;
  maxLines?: number;
  /** Told how much of the input jq has taken. */
  onRead?: (bytes: number) => void;
  /** Asked whenever jq writes. Throwing `Stopped` ends the run. */
  checkStop?: () => void;
}

export interface Captured {
  status: number;
  /** Whole lines only. */
  stdout: Buffer;
  lines: number;
  stderr: string;
  /** Whether jq was stopped because its output reached a limit. */
  cut: boolean;
}

export class Stopped extends Error {}

export function reportingSource(input: Uint8Array, onRead: (bytes: number) => void): Source {
  let taken = 0;
  return () => {
    onRead(taken);
    const chunk = input.subarray(taken, taken + CHUNK_BYTES);
    taken += chunk.length;
    return chunk;
  };
}

/** Keeps what a run of jq writes. */
export function capture(
  run: (write: Streams['write']) => number,
  options: CaptureOptions,
): Captured {
  const { maxBytes = Infinity, maxLines = Infinity, checkStop } = options;
  const [out, err] = [new Sink(), new Sink()];
  let lines = 0;
  let status = 0;
  let cut = false;

  function write(stream: 'stdout' | 'stderr', bytes: Uint8Array) {
    checkStop?.();
    if (stream === 'stderr') {
      if (err.length < MAX_STDERR_BYTES) err.add(bytes.subarray(0, MAX_STDERR_BYTES));
      return;
    }
    if (lines >= maxLines || out.length + bytes.length > maxBytes) throw new Stopped();
    out.add(bytes);
    // libc hands over each line as it ends.
    if (bytes[bytes.length - 1] === NEWLINE) lines++;
  }

  try {
    status = run(write);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    cut = true;
  }
  const stdout = out.bytes.subarray(0, out.bytes.lastIndexOf(NEWLINE) + 1);
  return { status, stdout, lines, stderr: err.bytes.toString(), cut };
}

/** Runs jq on bytes in memory. */
export function captureJq(args: string[], input: Uint8Array, options: CaptureOptions): Captured {
  const stdin = options.onRead ? reportingSource(input, options.onRead) : bytesSource(input);
  return capture((write) => runJq(args, { stdin, write }), options);
}
