// Tiny clips made by ffmpeg, and what ffprobe says of the results.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';

export function ffmpeg(...args) {
  return execFileSync('ffmpeg', ['-nostdin', '-v', 'error', ...args.flat()], { encoding: 'utf8' });
}

export const made = (source) => ['-f', 'lavfi', '-i', source];
export const tone = (seconds, more = '') => made(`sine=sample_rate=16000:d=${seconds}${more}`);
export const picture = (size = '64x64', rate = 10) => made(`testsrc2=s=${size}:r=${rate}:d=0.3`);

export function ffprobe(file) {
  const args = ['-v', 'error', '-of', 'json', '-show_format', '-show_streams', `file:${file}`];
  const { streams, format } = JSON.parse(execFileSync('ffprobe', args, { encoding: 'utf8' }));
  return { streams, format, seconds: Number(format.duration) };
}

/** The checksum of each audio packet in these files, in order. */
export function packets(...files) {
  const lines = files.flatMap((file) =>
    ffmpeg('-i', file, '-map', '0:a', '-c', 'copy', '-f', 'framecrc', '-').split('\n'),
  );
  return lines.filter((line) => /^\d/.test(line)).map((line) => line.split(',')[5]);
}

/** Sound in which no two packets are alike. */
export const noise = (seconds) => made(`anoisesrc=r=16000:d=${seconds}:seed=1`);

/** An audiobook with a chapter of two seconds for each title. */
export function makeBook(file, titles) {
  const chapters = titles.map(
    (title, index) =>
      `[CHAPTER]\nTIMEBASE=1/1\nSTART=${index * 2}\nEND=${index * 2 + 2}\ntitle=${title}\n`,
  );
  fs.writeFileSync(`${file}.txt`, `;FFMETADATA1\n${chapters.join('')}`);
  ffmpeg(noise(titles.length * 2), '-i', `${file}.txt`, file);
  fs.rmSync(`${file}.txt`);
}
