import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { asFile, runFfmpeg } from './ffmpeg/run';

const CHAPTERS = ['Opening', 'The middle', 'Closing'];
const CHAPTER_SECONDS = 20;

/** Makes a video and an audiobook in a new folder, which is left to the system to clear. */
export async function makeSamples(signal: AbortSignal): Promise<string[]> {
  const folder = await fs.realpath(await fs.mkdtemp(path.join(os.tmpdir(), 'sysdeck-samples-')));
  const at = (name: string) => path.join(folder, name);
  const [video, book, list] = [at('test card.avi'), at('audiobook.m4b'), at('chapters.txt')];
  const chapters = CHAPTERS.map((title, index) => {
    const [start, end] = [index * CHAPTER_SECONDS, (index + 1) * CHAPTER_SECONDS];
    return `[CHAPTER]\nTIMEBASE=1/1\nSTART=${start}\nEND=${end}\ntitle=${title}\n`;
  });
  await fs.writeFile(list, `;FFMETADATA1\n${chapters.join('')}`);
  const made = (source: string) => ['-f', 'lavfi', '-i', source];
  const tone = (seconds: number) => made(`sine=beep_factor=2:sample_rate=22050:d=${seconds}`);
  await runFfmpeg([...made('testsrc2=d=3'), ...tone(3), '-c:a', 'ac3', asFile(video)], signal);
  const narration = tone(CHAPTERS.length * CHAPTER_SECONDS);
  await runFfmpeg([...narration, '-i', asFile(list), '-f', 'ipod', asFile(book)], signal);
  await fs.rm(list);
  return [video, book];
}
