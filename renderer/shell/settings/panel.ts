import { Settings } from 'lucide-react';
import type { Panel } from '../../lib/panel';

export const settingsPanel: Panel = {
  id: 'settings',
  title: 'Settings',
  icon: Settings,
  load: () => import('./View'),
};
