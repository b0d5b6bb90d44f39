import { describeProblem, type Hint, type Problem, type Recipe } from '../../contract/templates';
import { describeError, Failure } from '../../platform/errors';
import { WorkerPool } from '../../platform/workers';
import type { Stamps } from './inputs';
import { readTarget, refuseInputAsTarget, writeTarget, type WriteSettings } from './target';
import type { TemplateTasks } from './templates.worker';

/** The interpreter's own limits cannot see into a regex, so these stand behind them. */
export const TIME_LIMIT = { ms: 60_000, message: 'the render took longer than the limit of 60 s' };
const MEMORY_LIMITS = {
  maxOldGenerationSizeMb: 1024,
  maxYoungGenerationSizeMb: 96,
  stackSizeMb: 8,
};

/** The thread that templates run on. Whoever starts it disposes of it. */
export type Renderer = WorkerPool<TemplateTasks>;

export function startRenderer(): Renderer {
  return new WorkerPool('templates', 1, MEMORY_LIMITS);
}

/** A render that failed. Changing one of the files in `read` may mend it. */
export class RenderFailure extends Failure {
  constructor(
    message: string,
    readonly read: Stamps,
    readonly hint?: Hint,
  ) {
    super(message);
  }
}

export interface Rendering {
  text: string;
  warnings: Problem[];
  hint?: Hint;
  read: Stamps;
}

export async function renderText(
  renderer: Renderer,
  recipe: Recipe,
  signal?: AbortSignal,
): Promise<Rendering> {
  const {
    text = '',
    problem,
    warnings,
    hint,
    read,
  } = await renderer.run('render', recipe, { signal, limit: TIME_LIMIT });
  if (problem) throw new RenderFailure(describeProblem(problem), read, hint);
  return { text, warnings, hint, read };
}

/**
 * Renders a recipe into a file, and says whether that changed it and which files were read.
 * A failure leaves the file as it was, and so do `dryRun` and a result that is the same.
 */
export async function renderToFile(
  renderer: Renderer,
  recipe: Recipe,
  target: string,
  settings: WriteSettings & { dryRun?: boolean } = {},
): Promise<Rendering & { changed: boolean; before?: Buffer }> {
  const rendering = await renderText(renderer, { ...recipe, target }, settings.signal);
  try {
    await refuseInputAsTarget(target, rendering.read);
    const [before, after] = [await readTarget(target), Buffer.from(rendering.text)];
    const changed = !before?.equals(after);
    if (changed && !settings.dryRun) await writeTarget(target, after, settings);
    return { ...rendering, changed, before };
  } catch (error) {
    settings.signal?.throwIfAborted();
    throw new RenderFailure(describeError(error), rendering.read);
  }
}
