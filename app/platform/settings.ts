import path from 'node:path';
import { settings, type Settings } from '../contract/settings';
import { configDir } from './places';
import { openStored, type Stored } from './stored';

export function openSettings(report: (problem: string) => void): Promise<Stored<Settings>> {
  const file = path.join(configDir(), 'settings.json');
  return openStored({ file, version: 1, schema: settings, initial: settings.parse({}) }, report);
}
