import path from 'node:path';
import { screen, type BrowserWindow, type Rectangle } from 'electron';
import { z } from 'zod';
import { theme } from '../app/contract/settings';
import { stateDir } from '../app/platform/places';
import { openStored, type Stored } from '../app/platform/stored';

const windowState = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int() }).optional(),
  maximized: z.boolean().default(false),
  /** A copy of the setting, so that the first frame already has the right colours. */
  theme: theme.default('system'),
});
export type WindowState = z.infer<typeof windowState>;

const DEFAULT_SIZE = { width: 1280, height: 800 };
/** How much of a window must be on a screen to be grabbed. */
const VISIBLE_PX = 80;

export function openWindowState(report: (problem: string) => void): Promise<Stored<WindowState>> {
  const file = path.join(stateDir(), 'window.json');
  const initial = windowState.parse({});
  return openStored({ file, version: 1, schema: windowState, initial }, report);
}

/** The remembered place, unless its screen is gone. */
export function startingBounds({ bounds }: WindowState): Partial<Rectangle> {
  if (!bounds) return DEFAULT_SIZE;
  const area = screen.getDisplayMatching(bounds).workArea;
  const onScreen =
    bounds.x + bounds.width > area.x + VISIBLE_PX &&
    bounds.x < area.x + area.width - VISIBLE_PX &&
    bounds.y > area.y - VISIBLE_PX &&
    bounds.y < area.y + area.height - VISIBLE_PX;
  return onScreen ? bounds : DEFAULT_SIZE;
}

export function placeOf(window: BrowserWindow): Omit<WindowState, 'theme'> {
  return { bounds: window.getNormalBounds(), maximized: window.isMaximized() };
}
