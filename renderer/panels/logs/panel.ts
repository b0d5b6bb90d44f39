import { ScrollText } from 'lucide-react';
import type { Panel } from '../../lib/panel';
import { ACTION_NAMES, describeAction } from './actions';

const MEDIA = /\.(png|jpe?g|gif|bmp|webp|mp[34]|m4[abv]|mkv|webm|mov|flac|wav|ogg|opus)$/i;

export const panel: Panel = {
  id: 'logs',
  title: 'Logs',
  icon: ScrollText,
  load: () => import('./module'),
  actions: ACTION_NAMES.map((action) => ({ ...describeAction(action), request: { action } })),
  offers: (items) =>
    items.every(({ kind, name }) => kind === 'file' && MEDIA.test(name))
      ? []
      : [{ title: 'Read as one timeline', request: { paths: items.map(({ path }) => path) } }],
};
