import { isUtf8 } from 'node:buffer';
import type { Block } from '../../contract/small-tools/report';
import { MIB } from './sources';
import { counted, type Outcome } from './tool';

const DUMP_WIDTH = 16;
const SHOWN_DUMP_BYTES = 4096;
const SHOWN_PICTURE_BYTES = 4 * MIB;
const SHOWN_CHARACTERS = 100_000;
const CONTROL = /[^\P{Cc}\t\n\r]/u;

/** By their first bytes, read as Latin-1. */
const FILE_TYPES = [
  { start: /^\x89PNG/, extension: 'png', name: 'A PNG picture', picture: 'image/png' },
  { start: /^\xff\xd8\xff/, extension: 'jpg', name: 'A JPEG picture', picture: 'image/jpeg' },
  { start: /^GIF8[79]a/, extension: 'gif', name: 'A GIF picture', picture: 'image/gif' },
  { start: /^RIFF.{4}WEBP/s, extension: 'webp', name: 'A WebP picture', picture: 'image/webp' },
  { start: /^%PDF-/, extension: 'pdf', name: 'A PDF document' },
  { start: /^PK\p{Cc}{2}/u, extension: 'zip', name: 'A zip archive' },
  { start: /^\p{Cc}\x8b/u, extension: 'gz', name: 'Gzipped data' },
];

export function fileTypeOf(bytes: Buffer): (typeof FILE_TYPES)[number] | undefined {
  const head = bytes.toString('latin1', 0, 16);
  return FILE_TYPES.find(({ start }) => start.test(head));
}

export function isReadable(bytes: Buffer): boolean {
  return isUtf8(bytes) && !CONTROL.test(bytes.toString());
}

/** Latin text in UTF-16, as in PowerShell's `-EncodedCommand`. */
export function windowsTextOf(bytes: Buffer): string | undefined {
  if (bytes.length < 4 || bytes.length % 2 === 1 || bytes[3] !== 0) return undefined;
  const text = bytes.toString('utf16le').replace(/^\uFEFF/, '');
  return CONTROL.test(text) ? undefined : text;
}

/** Lines of offset, bytes and characters, as xxd prints them. */
export function* dumpLines(bytes: Buffer, upper = false): Generator<string> {
  for (let at = 0; at < bytes.length; at += DUMP_WIDTH) {
    const row = bytes.subarray(at, at + DUMP_WIDTH);
    const digits = row.toString('hex').replace(/.{4}/g, '$& ');
    const characters = row.toString('latin1').replace(/[^ -~]/g, '.');
    const offset = at.toString(16).padStart(8, '0');
    yield `${offset}: ${(upper ? digits.toUpperCase() : digits).padEnd(40)} ${characters}\n`;
  }
}

function dumpBlock(bytes: Buffer): Block {
  const shown = bytes.subarray(0, SHOWN_DUMP_BYTES);
  const title = shown.length < bytes.length ? `The first ${counted(shown.length, 'byte')}` : '';
  return { kind: 'text', title, spans: [{ text: [...dumpLines(shown)].join('') }] };
}

/** Decoded bytes, shown as what they are: text, a picture, or a dump. */
export function decodedOutcome(bytes: Buffer): Outcome {
  if (isReadable(bytes)) {
    return { output: bytes, gist: bytes.toString('utf8', 0, 1000), file: { name: 'decoded.txt' } };
  }
  const type = fileTypeOf(bytes);
  const windowsText = windowsTextOf(bytes);
  const text = type?.name ?? (windowsText ? 'Text in UTF-16' : 'Bytes that are not UTF-8 text');
  const detail = counted(bytes.length, 'byte');
  function content(): Block {
    if (windowsText)
      return { kind: 'text', spans: [{ text: windowsText.slice(0, SHOWN_CHARACTERS) }] };
    if (!type?.picture || bytes.length > SHOWN_PICTURE_BYTES) return dumpBlock(bytes);
    const url = `data:${type.picture};base64,${bytes.toString('base64')}`;
    return { kind: 'picture', url, label: 'The decoded picture' };
  }
  return {
    output: bytes,
    binary: windowsText === undefined,
    gist: windowsText ?? `${text}, ${detail}`,
    view: () => [{ kind: 'headline', text, detail }, content()],
    file: { name: `decoded.${type?.extension ?? 'bin'}` },
  };
}
