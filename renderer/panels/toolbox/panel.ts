import { Wrench } from 'lucide-react';
import { panelToolNames, smallTools } from '../../../app/contract/small-tools';
import { MOD } from '../../lib/desktop';
import type { Panel } from '../../lib/panel';
import { offersFor } from './offers';

export const panel: Panel = {
  id: 'toolbox',
  title: 'Toolbox',
  icon: Wrench,
  load: () => import('./View'),
  keys: [{ title: 'Copy the result', shortcut: `${MOD}Enter` }],
  actions: [
    { title: 'Find a tool', request: { find: true }, shortcut: `${MOD}F` },
    {
      title: 'Paste anything, and see which tool fits',
      request: {},
      keywords: ['detect', 'decode'],
    },
    ...panelToolNames.map((tool) => {
      const { title, summary, keywords = [] } = smallTools[tool];
      return { title: `${title} (${tool})`, request: { tool }, keywords: [summary, ...keywords] };
    }),
  ],
  offers: offersFor,
};
