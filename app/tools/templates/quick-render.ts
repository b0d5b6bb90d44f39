import fs from 'node:fs';
import type { Recipe } from '../../contract/templates';
import type { Rendering } from './rendering';

const MAX_FILE_BYTES = 256 * 1024;
const BUDGET_MS = 250;

/** A pipe gives its content only once. */
function isSmallAndRereadable(file: string | undefined): boolean {
  try {
    const stats = file === undefined ? undefined : fs.statSync(file, { throwIfNoEntry: false });
    return !stats || stats.isDirectory() || (stats.isFile() && stats.size <= MAX_FILE_BYTES);
  } catch {
    return false;
  }
}

/**
 * Renders on this thread, since starting another takes longer than most renders. Gives nothing for
 * one that is large, slow or fails: that is left to the renderer, with its limits and its deeper stack.
 */
export async function renderQuickly(recipe: Recipe): Promise<Rendering | undefined> {
  const { template, values, facts, inventory, hostsFile, vaultPasswordFile } = recipe;
  const files = [template, ...values].map(({ path }) => path);
  if (![...files, facts, inventory, hostsFile, vaultPasswordFile].every(isSmallAndRereadable))
    return undefined;
  const { renderOutcome } = await import('./render-recipe');
  const { text, ...rest } = await renderOutcome(recipe, BUDGET_MS);
  return text === undefined ? undefined : { ...rest, text };
}
