import fs from 'node:fs';
import { unlessMissing } from '../../../platform/errors';
import {
  decodeText,
  encodeText,
  readLimited,
  type DecodedText,
} from '../../../platform/text/decode';

const MAX_LIST_BYTES = 16 * 2 ** 20;

/** One of the repository's lists, with all that is needed to write it back as it was saved. */
export interface ListFile {
  path: string;
  lines: string[];
  /** Absent if there is no such file. */
  saved?: DecodedText & { bytes: Buffer };
}

export const isComment = (line: string) => /^\s*(#|$)/.test(line);

export async function readList(file: string): Promise<ListFile> {
  const bytes = await unlessMissing(readLimited(file, MAX_LIST_BYTES));
  if (!bytes) return { path: file, lines: [] };
  const decoded = await decodeText(bytes, file);
  const lines = decoded.text === '' ? [] : decoded.text.replace(/\r?\n$/, '').split(/\r?\n/);
  return { path: fs.realpathSync(file), lines, saved: { ...decoded, bytes } };
}

/** Sorts a list. A comment stays above the line that follows it, and a heading stays on top. */
export function sortLines(lines: string[]): string[] {
  const firstEntry = lines.findIndex((line) => !isComment(line));
  const top = firstEntry < 0 ? lines.length : firstEntry;
  const groups: { key: string; lines: string[] }[] = [];
  let waiting: string[] = [];
  for (const line of lines.slice(top)) {
    waiting.push(line);
    if (isComment(line)) continue;
    // Later links point through the root's own, so that line stays first.
    groups.push({ key: line.startsWith('. ') ? '' : line, lines: waiting });
    waiting = [];
  }
  groups.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  return [...lines.slice(0, top), ...groups.flatMap((group) => group.lines), ...waiting];
}

export async function encodeList({ path, saved }: ListFile, lines: string[]): Promise<Buffer> {
  const end = saved?.text.includes('\r\n') ? '\r\n' : '\n';
  const text = lines.map((line) => line + end).join('');
  return saved ? encodeText({ text, encoding: saved.encoding }, path) : Buffer.from(text);
}
