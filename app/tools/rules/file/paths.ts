import path from 'node:path';
import { configDir, resolveUserPath } from '../../../platform/places';

/** A relative path in a rule starts at the rules file, wherever Sysdeck was started. */
export function resolveRulePath(written: string): string {
  return /^~($|[/\\])/.test(written)
    ? resolveUserPath(written)
    : path.resolve(configDir(), written);
}
