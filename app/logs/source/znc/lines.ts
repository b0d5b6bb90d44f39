import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { Failure, reasonOf } from '../../../platform/errors';
import { decompress } from '../../../platform/files/decompress';
import { native } from '../../../platform/files/name-bytes';
import { decodeText } from '../../../platform/text/decode';
import { cleanBytes } from '../clean-text';
import { byText, fullYear, type ChatFile } from './channels';

export interface ChatLine {
  /** `YYYY-MM-DD HH:MM:SS`, by ZNC's clock. A line without a stamp has that of the one before. */
  stamp: string;
  /** As an archive has it. */
  text: string;
  /** What follows the stamp. */
  said: string;
}

const FULL_STAMP = /^\[(\d\d)(-\d\d-\d\d \d\d:\d\d)(:\d\d)?[.\d]*\] ?/;

/** With the day in each stamp. IRC has no one encoding, so each character here is one byte. */
async function datedLines({ path, period }: ChatFile): Promise<string[]> {
  let bytes: Buffer = await fs.readFile(native(path));
  if (/^(?:efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3)))
    bytes = Buffer.from((await decodeText(bytes, path)).text);
  const text = bytes
    .toString('latin1')
    .replace(/(?<=^|\n)\[(?=\d\d:\d\d[:.\d]*\])/g, `[${period.slice(2)} `);
  // A line without a stamp stays with the one before it.
  return text === '' ? [] : (text.endsWith('\n') ? text : `${text}\n`).split(/(?<=\n)(?=\[\d)/);
}

/** A day's logs as one, in an archive's form. One file keeps its order, since autumn repeats an hour. */
export async function datedDay(files: ChatFile[]): Promise<Buffer> {
  const lines = (await Promise.all(files.map(datedLines))).flat();
  const stampOf = (line: string) => line.slice(0, line.indexOf(']'));
  if (files.length > 1) lines.sort((a, b) => byText(stampOf(a), stampOf(b)));
  return Buffer.from(lines.join(''), 'latin1');
}

/** Files by the first so many characters of their periods. */
export function byPeriod(files: ChatFile[], length = Infinity): ChatFile[][] {
  const groups = new Map<string, ChatFile[]>();
  for (const file of files) {
    const key = file.period.slice(0, length);
    groups.set(key, [...(groups.get(key) ?? []), file]);
  }
  return [...groups.values()];
}

async function unpack({ path }: ChatFile): Promise<Buffer> {
  try {
    return await buffer(decompress('xz', createReadStream(native(path))));
  } catch (error) {
    throw new Failure(`${path}: ${reasonOf(error).replace(/; it was read.*/, '')}`);
  }
}

/** `files` are of one period. */
async function linesOf(files: ChatFile[]): Promise<ChatLine[]> {
  const { period, path } = files[0]!;
  const isDaily = path.endsWith('.log');
  const bytes = isDaily
    ? await datedDay(files)
    : Buffer.concat(await Promise.all(files.map(unpack)));
  let stamp = `${period}${isDaily ? '' : '-01'} 00:00:00`;
  const texts = cleanBytes(bytes).toString().split('\n');
  return texts
    .filter((text) => text.trim() !== '')
    .map((text) => {
      const [all = '', year, rest, seconds = ':00'] = FULL_STAMP.exec(text) ?? [];
      if (year) stamp = `${fullYear(year)}${rest}${seconds}`;
      return { stamp, text, said: text.slice(all.length) };
    });
}

/** One channel's lines, a month at a time, from the files that may have any between two stamps. */
export async function* monthsOf(files: ChatFile[], from = '0', to = '9') {
  const inRange = ({ period }: ChatFile) => period >= from.slice(0, period.length) && period <= to;
  for (const month of byPeriod(files.filter(inRange), 'YYYY-MM'.length)) {
    const read: ChatLine[][] = [];
    for (const period of byPeriod(month)) read.push(await linesOf(period));
    yield read.flat().sort((a, b) => byText(dayOf(a), dayOf(b)));
  }
}

export const dayOf = ({ stamp }: ChatLine) => stamp.slice(0, 10);
