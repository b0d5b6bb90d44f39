import { Clapperboard } from 'lucide-react';
import type { MediaTool } from '../../../app/contract/media';
import { MOD } from '../../lib/desktop';
import type { Dropped, Panel, PanelAction } from '../../lib/panel';
import { useMedia } from './state';

// `.ts` is left out: among developers it is seldom a video.
const VIDEO = /\.(mp4|m4v|mkv|webm|mov|avi|wmv|flv|mpe?g|m2ts|vob|ogv|3gp)$/i;
const AUDIO = /\.(mp[23]|m4[ab]|aac|flac|wav|og[ga]|opus|wma|aiff?|ape|wv|mka|ac3|amr)$/i;

/** The tool in view comes first, if it fits. */
function offers(dropped: Dropped[]): PanelAction[] {
  const items = dropped.filter(({ kind }) => kind === 'file' || kind === 'folder');
  const has = (pattern: RegExp) => items.some(({ name }) => pattern.test(name));
  const folders = items.some(({ kind }) => kind === 'folder');
  const [video, audio] = [has(VIDEO), has(AUDIO)];
  const inView = useMedia.getState().tool;
  const fitting: [MediaTool, string, boolean][] = [
    ['tomkv', 'Shrink videos', video],
    ['audio-split-m4b', 'Cut into chapters', has(/\.(m4b|mka)$/i)],
    ['toogg', 'Convert the audio to Ogg Vorbis', video || audio],
    ['split', 'Cut the audio into pieces', video || audio],
  ];
  const request = { paths: items.map(({ path }) => path), copies: items.some(({ copy }) => copy) };
  const suitsView = folders || video || (audio && inView !== 'tomkv');
  return fitting
    .filter(([tool, , fits]) => fits || (tool === inView && suitsView))
    .sort(([a], [b]) => Number(b === inView) - Number(a === inView))
    .map(([tool, title]) => ({ title, request: { tool, ...request } }));
}

const action = (tool: MediaTool, title: string, ...keywords: string[]) => ({
  title,
  request: { tool },
  keywords: [tool, 'ffmpeg', ...keywords],
});

export const panel: Panel = {
  id: 'media',
  title: 'Media',
  icon: Clapperboard,
  load: () => import('./MediaPanel'),
  offers,
  keys: [{ title: 'Start the plan', shortcut: `${MOD}Enter` }],
  actions: [
    action('toogg', 'Convert audio to Ogg Vorbis', 'extract', 'loudness'),
    action('tomkv', 'Shrink videos', 'av1', 'compress'),
    action('split', 'Cut a recording into pieces'),
    action('audio-split-m4b', 'Cut an audiobook into chapters'),
  ],
};
