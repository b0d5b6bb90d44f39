import type { Panel } from '../lib/panel';
import { panel as alerts } from './alerts/panel';
import { panel as data } from './data/panel';
import { panel as files } from './files/panel';
import { panel as logs } from './logs/panel';
import { panel as media } from './media/panel';
import { panel as system } from './system/panel';
import { panel as templates } from './templates/panel';
import { panel as toolbox } from './toolbox/panel';
import { panel as wait } from './wait/panel';
import { panel as watchers } from './watchers/panel';

/** Every panel, under its heading in the sidebar. The first nine have number keys, so add at the end. */
export const panelGroups: Record<string, Panel[]> = {
  Monitor: [logs, alerts, watchers, wait, system],
  Work: [files, templates, data, toolbox, media],
};

export const panels = Object.values(panelGroups).flat();
