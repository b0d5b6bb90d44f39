import { describeProblem } from '../../contract/template-basics';
import type { Recipe } from '../../contract/templates';
import { WorkerPool } from '../../platform/workers';
import { RenderFailure, type Rendering } from './rendering';
import { writeRendering, type WriteSettings } from './target';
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

/** Renders a recipe into a file; see `writeRendering`. */
export async function renderToFile(
  renderer: Renderer,
  recipe: Recipe,
  target: string,
  settings: WriteSettings = {},
) {
  const rendering = await renderText(renderer, { ...recipe, target }, settings.signal);
  return { ...rendering, ...(await writeRendering(rendering, target, settings)) };
}
