import { z } from 'zod';

export const theme = z.enum(['system', 'light', 'dark']);
export type Theme = z.infer<typeof theme>;

/** What closing the window does. With `busy`, Sysdeck stays only while a rule or a wait runs. */
export const closeToTray = z.enum(['busy', 'always', 'never']);
export type CloseToTray = z.infer<typeof closeToTray>;

/** Whether times can be shown in this zone: `local`, or an IANA name. */
export function isZone(name: string): boolean {
  try {
    return name === 'local' || Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time such as 22:00');

/** By the machine's clock, from `from` up to `to`. Equal times mean the whole day. */
const quietHours = z.object({ enabled: z.boolean(), from: timeOfDay, to: timeOfDay });
export type QuietHours = z.infer<typeof quietHours>;

const choices = z.object({
  theme,
  textSize: z.enum(['small', 'medium', 'large']),
  density: z.enum(['compact', 'comfortable']),
  zone: z.string().refine(isZone, 'is not a time zone'),
  clock: z.enum(['24h', '12h']),
  closeToTray,
  quietHours,
  /** Whether the sidebar shows only its icons. */
  sidebarCollapsed: z.boolean().optional(),
  /** The panel last shown. */
  panel: z.string().optional(),
});
export const settingsChange = choices.partial();

/** As stored. A choice that is absent or unknown takes its default, and costs no other. */
export const settings = choices.extend({
  theme: theme.default('system'),
  textSize: choices.shape.textSize.catch('medium'),
  density: choices.shape.density.catch('comfortable'),
  zone: choices.shape.zone.catch('local'),
  clock: choices.shape.clock.catch('24h'),
  closeToTray: closeToTray.catch('busy'),
  quietHours: quietHours.catch({ enabled: false, from: '22:00', to: '07:00' }),
});
export type Settings = z.infer<typeof settings>;
