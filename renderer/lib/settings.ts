import { create } from 'zustand';
import { settings, type Settings } from '../../app/contract/settings';

/** The user's settings. The shell loads and changes them. */
export const useSettings = create<Settings>(() => settings.parse({}));

/** The zone that times are shown in, as `Intl` takes it: undefined is the system's. */
export function displayZone(): string | undefined {
  const { zone } = useSettings.getState();
  return zone === 'local' ? undefined : zone;
}

/** The height of a table's row in pixels, for lists that place their rows. CSS has `--row`. */
export function useRowHeight(): number {
  return useSettings(({ density }) => (density === 'compact' ? 24 : 30));
}
