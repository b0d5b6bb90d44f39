import type { Recipe } from '../../contract/templates';
import { serveTasks } from '../../platform/workers';
import { renderOutcome } from './render-recipe';

export const tasks = serveTasks({
  render: (recipe: Recipe) => renderOutcome(recipe),
  preview: async (input: { recipe: Recipe; target?: string }) =>
    (await import('./preview')).preview(input.recipe, input.target),
  vocabulary: async () => (await import('./preview')).vocabulary(),
  ansibleVocabulary: async () => (await import('./preview')).ansibleVocabulary(),
});

export type TemplateTasks = typeof tasks;
