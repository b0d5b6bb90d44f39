// Sysdeck's guess of a code page against chardet's, on the translations of Vim's tutor, which
// Debian's vim-runtime has both in legacy code pages and in UTF-8.
import fs from 'node:fs';
import path from 'node:path';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { build } from 'rolldown';
import { globSync } from 'tinyglobby';
import { dataFolder, report, ROOT } from './measure.js';

/** Lines in a sample. A log or a table often has a single one beyond ASCII. */
const SIZES = { 'whole files': Infinity, 'five lines': 5, 'one line': 1 };
const PAGES = [
  ...[1250, 1251, 1252, 1253, 1254, 1257].map((number) => `windows-${number}`),
  ...[2, 3, 7, 9].map((number) => `iso-8859-${number}`),
  ...['koi8-r', 'cp737', 'gb18030', 'big5', 'shift_jis', 'euc-jp', 'euc-kr'],
];
const BEYOND_ASCII = /[\x80-\xff]/;

async function ownGuess() {
  const file = path.join(dataFolder('encodings'), 'code-page.mjs');
  const input = path.join(ROOT, 'app/platform/text/code-page.ts');
  await build({ input, platform: 'node', output: { file, codeSplitting: false } });
  return (await import(file)).guessCodePage;
}

/** Each legacy file, with the page under which most of its lines are those of a UTF-8 file. */
function tutors() {
  const files = globSync('/usr/share/vim/vim*/tutor/tutor*.*', { absolute: true });
  const linesOf = (text) => text.split(/\r?\n/);
  const unicode = files.filter((file) => file.endsWith('.utf-8'));
  const known = new Set(unicode.flatMap((file) => linesOf(fs.readFileSync(file, 'utf8'))));
  return files.flatMap((file) => {
    const lines = linesOf(fs.readFileSync(file, 'latin1'))
      .filter((line) => BEYOND_ASCII.test(line))
      .map((line) => Buffer.from(line, 'latin1'));
    const fitting = (page) => lines.filter((line) => known.has(iconv.decode(line, page))).length;
    const [best] = PAGES.map((page) => ({ page, fits: fitting(page) })).sort(
      (a, b) => b.fits - a.fits,
    );
    return best.fits > lines.length * 0.9 ? [{ lines, page: best.page }] : [];
  });
}

function samplesOf({ lines, page }, size) {
  const samples = [];
  for (let at = 0; at < Math.min(lines.length, size * 40); at += size) {
    const bytes = Buffer.concat(lines.slice(at, at + size).flatMap((l) => [l, Buffer.from('\n')]));
    samples.push({ bytes, text: iconv.decode(bytes, page) });
  }
  return samples;
}

export async function run() {
  const files = tutors();
  if (files.length === 0) return console.log("Skipped: install Debian's vim-runtime.");
  const guesses = { Sysdeck: await ownGuess(), chardet: (bytes) => chardet.detect(bytes) };
  for (const [label, size] of Object.entries(SIZES)) {
    const samples = files.flatMap((file) => samplesOf(file, size));
    for (const [name, guess] of Object.entries(guesses)) {
      let right = 0;
      for (const { bytes, text } of samples) {
        const page = await guess(bytes);
        if (iconv.encodingExists(page) && iconv.decode(bytes, page) === text) right++;
      }
      report(`${name}, ${samples.length} samples, ${label}`, (right / samples.length) * 100, '%');
    }
  }
}
