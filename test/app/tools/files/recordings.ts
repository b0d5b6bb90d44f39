// Photos and tracks, made by the real programs.
import { execFileSync } from 'node:child_process';
import { lacks } from '../../../support/files';

export const lacksMakers = lacks('ffmpeg') || lacks('exiftool');

const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', ...args]);
const metadata = (tags) => Object.entries(tags).flatMap((tag) => ['-metadata', tag.join('=')]);

export function makePicture(file, tags = {}) {
  ffmpeg('color=s=16x16', '-frames:v', '1', ...metadata(tags), file);
}

export function makePhoto(file, taken) {
  makePicture(file);
  execFileSync('exiftool', [
    '-q',
    '-overwrite_original',
    `-DateTimeOriginal=${taken}`,
    '-Model=X100/V',
    file,
  ]);
}

export function makeTrack(file, tags, seconds = 0.1) {
  ffmpeg(`sine=d=${seconds}`, ...metadata(tags), file);
}
