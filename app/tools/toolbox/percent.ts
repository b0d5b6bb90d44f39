import { isUtf8 } from 'node:buffer';

/** Escapes that are not UTF-8 stay as they are. */
export function decodePercents(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
    if (isUtf8(bytes)) return bytes.toString();
    return escapes.replace(/%[0-7][\da-f]/gi, decodeURIComponent);
  });
}
