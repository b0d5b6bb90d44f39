import type { CommandEntry } from '../../platform/terminal/command';

export const commands: CommandEntry[] = [
  {
    name: 'toogg',
    summary: 'Take the audio out of any media file, as Ogg Vorbis',
    load: () => import('./cli/toogg'),
  },
  {
    name: 'tomkv',
    summary: 'Shrink videos to AV1 and Opus',
    load: () => import('./cli/tomkv'),
  },
  {
    name: 'split',
    summary: 'Cut long recordings into pieces of equal length',
    load: () => import('./cli/split'),
  },
  {
    name: 'audio-split-m4b',
    summary: 'Cut an audiobook into its chapters',
    load: () => import('./cli/audio-split-m4b'),
  },
];
