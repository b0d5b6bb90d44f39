import { toBytes } from '../../../platform/files/name-bytes';

const ELLIPSIS = '…';

export const bytesIn = (text: string) => toBytes(text).length;

/** The longest start of the text that fits, in whole characters with their accents. */
export function cutToBytes(text: string, room: number): string {
  let kept = '';
  for (const [character] of text.matchAll(/\P{M}\p{M}{0,4}|\p{M}/gu)) {
    if ((room -= bytesIn(character)) < 0) break;
    kept += character;
  }
  return kept;
}

/** All after the first dot; or only the last suffix, if together they outweigh the stem. */
function suffixesOf(name: string): string {
  const first = name.indexOf('.', 1);
  if (first < 0) return '';
  const all = name.slice(first);
  return bytesIn(all) > bytesIn(name.slice(0, first)) ? name.slice(name.lastIndexOf('.')) : all;
}

/** `rnm-trunc`'s name of at most `limit` bytes. */
export function truncate(name: string, limit: number, ignoreSuffixes: boolean): string {
  if (bytesIn(name) <= limit) return name;
  const suffixes = ignoreSuffixes ? '' : suffixesOf(name);
  const room = limit - bytesIn(ELLIPSIS);
  const whole = name.slice(0, name.length - suffixes.length);
  const stem = cutToBytes(whole.replace(/…$/, ''), room - bytesIn(suffixes));
  return stem ? stem + ELLIPSIS + suffixes : cutToBytes(name, room) + ELLIPSIS;
}
