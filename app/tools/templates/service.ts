import path from 'node:path';
import { templatesContract, workspace, type Recipe } from '../../contract/templates';
import { Failure } from '../../platform/errors';
import { resolveUserPath, stateDir } from '../../platform/places';
import { defineService } from '../../platform/service';
import { openStored } from '../../platform/stored';
import { listRole } from './ansible/role-contents';
import { openDraft, openExample, saveDraft } from './drafts';
import type { PlannedWrite } from './preview';
import { startRenderer, TIME_LIMIT } from './renderer';
import { openWriteHistory } from './write-history';

/** Enough for a few windows to have one each. */
const PLANS_KEPT = 4;

function withFullPaths(recipe: Recipe): Recipe {
  return {
    ...recipe,
    confDirs: recipe.confDirs.map(resolveUserPath),
    includeDirs: recipe.includeDirs.map(resolveUserPath),
    hostsFile: recipe.hostsFile && resolveUserPath(recipe.hostsFile),
    role: recipe.role && resolveUserPath(recipe.role),
    inventory: recipe.inventory && resolveUserPath(recipe.inventory),
    facts: recipe.facts && resolveUserPath(recipe.facts),
    vaultPasswordFile: recipe.vaultPasswordFile && resolveUserPath(recipe.vaultPasswordFile),
  };
}

export const service = defineService(templatesContract, async ({ report }) => {
  const file = path.join(stateDir(), 'templates.json');
  const kept = await openStored(
    { file, version: 1, schema: workspace, initial: workspace.parse({}) },
    report,
  );
  const history = await openWriteHistory(report);
  const renderer = startRenderer();
  const plans = new Map<number, PlannedWrite>();
  // A preview from before a restart of the engine must not name a plan made after it.
  let lastId = Date.now();

  return {
    handlers: {
      workspace: () => kept.value,
      keepWorkspace: (next) => kept.set(next),
      example: openExample,
      open: (input) => openDraft(resolveUserPath(input.path)),
      save: (input) => saveDraft(resolveUserPath(input.path), input.text, input.expected),
      role: (input) => listRole(resolveUserPath(input.path)),
      ansibleVocabulary: () => renderer.run('ansibleVocabulary', undefined),
      vocabulary: () => renderer.run('vocabulary', undefined),
      async preview({ recipe, target }, { signal }) {
        const input = { recipe: withFullPaths(recipe), target: target && resolveUserPath(target) };
        const { shown, planned } = await renderer.run('preview', input, {
          signal,
          limit: TIME_LIMIT,
        });
        const id = ++lastId;
        if (planned) plans.set(id, planned);
        plans.delete(id - PLANS_KEPT);
        return { ...shown, id };
      },
      write({ preview, validate }, { signal }) {
        const planned = plans.get(preview);
        if (!planned) throw new Failure('The preview is out of date. Look at the changes again.');
        return history.write(planned, { validate, signal });
      },
      undoable: ({ target }) => history.canUndo(resolveUserPath(target)),
      undo: ({ target }) => history.undo(resolveUserPath(target)),
    },
    async dispose() {
      await Promise.all([renderer.dispose(), kept.flush(), history.flush()]);
    },
  };
});
