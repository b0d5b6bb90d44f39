import { isUtf8 } from 'node:buffer';

/** What Windows-1252 has at 0x80 to 0x9f, where Latin-1 has control codes. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A line that is not UTF-8 at all is taken for Windows-1252; one that partly is, for damaged. */
function decodeLine(line: Buffer): string {
  const text = line.toString();
  if (isUtf8(line) || /[\u0080-\uFFFC]/.test(text)) return text;
  return line
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252.charAt(c.charCodeAt(0) - 0x80));
}

/** Lines of a UTF-8 log as text: with LF line ends, and without the NULs that a crash leaves. */
function cleanText(bytes: Buffer): string {
  const text = isUtf8(bytes)
    ? bytes.toString()
    : bytes
        .toString('latin1')
        .split('\n')
        .map((line) => decodeLine(Buffer.from(line, 'latin1')))
        .join('\n');
  return text.includes('\r') || text.includes('\0')
    ? text.replace(/\r(?=\n|$)|(?<=^|\n)\0+/g, '')
    : text;
}

/** The same as bytes. Bytes that are clean already come back as they are. */
export function cleanBytes(bytes: Buffer): Buffer {
  const clean = !bytes.includes(13) && !bytes.includes(0) && isUtf8(bytes);
  return clean ? bytes : Buffer.from(cleanText(bytes));
}

/** One entry's text, without its last line end. */
export function entryText(bytes: Buffer, start: number, end: number): string {
  const stop = bytes[end - 1] === 10 ? end - 1 : end;
  const text = bytes.toString('utf8', start, stop);
  return /[\0\r\uFFFD]/.test(text) ? cleanText(bytes.subarray(start, stop)) : text;
}
