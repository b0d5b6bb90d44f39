import type { Report } from '../../contract/small-tools/report';
import { Failure } from '../../platform/errors';
import { decodeText } from '../../platform/text/decode';
import { stampOf } from './edits';
import { MIB } from './sources';
import { chunksOf, type Outcome, type Output } from './tool';

/** A window lays out this much text without a pause. */
const SHOWN_BYTES = 100_000;
const MAX_COPIED_BYTES = 32 * MIB;
export const MAX_SAVED_BYTES = 512 * MIB;

/** Stops taking output as soon as there is more than `maxBytes` of it. */
async function collect(output: Output, maxBytes: number): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(output)) {
    const part = typeof chunk === 'string' ? Buffer.from(chunk.slice(0, maxBytes + 1)) : chunk;
    parts.push(part);
    size += part.length;
    if (size > maxBytes) break;
  }
  return Buffer.concat(parts, Math.min(size, maxBytes + 1));
}

async function whole(output: Output, maxBytes: number, purpose: string): Promise<Buffer> {
  const bytes = await collect(output, maxBytes);
  if (bytes.length <= maxBytes) return bytes;
  throw new Failure(`the result is larger than ${maxBytes / MIB} MiB, too much to ${purpose}`);
}

/** Output may be in the encoding of the file that it came from. */
function asText(bytes: Buffer): Promise<string> {
  return decodeText(bytes, 'the result').then(
    ({ text }) => text,
    () => bytes.toString(),
  );
}

export async function reportOf({
  output,
  binary,
  view,
  notes = [],
  file,
  edits = [],
}: Outcome): Promise<Report> {
  const bytes = await collect(output, SHOWN_BYTES);
  const cut = bytes.length > SHOWN_BYTES;
  const text = binary ? '' : await asText(bytes);
  const lastLineEnd = text.lastIndexOf('\n') + 1;
  return {
    text: cut && lastLineEnd ? text.slice(0, lastLineEnd) : text,
    cut,
    binary,
    blocks: await view?.(),
    notes,
    fileName: file?.name,
    edits:
      edits.length > 0
        ? { paths: edits.map(({ path }) => path), stamp: stampOf(edits) }
        : undefined,
  };
}

export async function textToCopy({ output }: Outcome): Promise<string> {
  return asText(await whole(output, MAX_COPIED_BYTES, 'copy'));
}

export async function contentToSave({ output, file }: Outcome, path: string): Promise<Buffer> {
  return whole((await file?.render?.(path)) ?? output, MAX_SAVED_BYTES, 'save');
}
