import path from 'node:path';
import { z } from 'zod';
import {
  savedTarget,
  waitContract,
  type Problems,
  type SavedTarget,
  type WaitOptions,
} from '../../contract/wait';
import { UsageError } from '../../platform/errors';
import { describeTarget, parseTarget } from '../../platform/net/target';
import { configDir } from '../../platform/places';
import { defineService } from '../../platform/service';
import { openStored } from '../../platform/stored';
import { readPlan } from './plan';
import { createReplyMatcher } from './reply-matcher';
import { resumeWait } from './resume';
import { startWait, type RunningWait, type WaitSurroundings } from './running-wait';
import { MAX_WAITS, parseTargetList, type ListedTarget } from './target-list';
import { openTunnels } from './tunnels/kept-tunnels';
import { openUnderWay } from './under-way';

/** Changes within this time reach the panels as one. */
const PUBLISH_MS = 150;
const LINK = { panel: 'wait' };

/** A database's URL that an earlier Sysdeck saved has a label without its scheme. */
function relabelled(saved: SavedTarget): SavedTarget {
  try {
    return { ...saved, label: describeTarget(parseTarget(saved.target)) };
  } catch {
    return saved;
  }
}

export const service = defineService(waitContract, async (context) => {
  const { host, notify, emit, report } = context;
  const file = path.join(configDir(), 'wait-targets.json');
  const saved = await openStored(
    { file, version: 1, schema: z.array(savedTarget), initial: [] },
    report,
  );
  /** By label: waiting for a target again takes the earlier wait's place. */
  const running = new Map<string, RunningWait>();
  const waits = () => [...running.values()].map(({ wait }) => wait);
  const withId = (id: number) => [...running.values()].find(({ wait }) => wait.id === id);
  let nextId = 1;
  let publishing: NodeJS.Timeout | undefined;
  let inTray = '';

  const underWay = await openUnderWay(report);
  /** From then on, what is noted stays as it is, for the next engine. */
  let ending = false;
  const waiting = () => waits().filter(({ state }) => state === 'waiting');
  const note = async () => (ending ? undefined : underWay.note(waiting()));

  function publish() {
    clearTimeout(publishing);
    publishing = undefined;
    void note();
    const labels = waiting().map(({ label, awaiting }) => `Waiting for ${label} to be ${awaiting}`);
    emit('changed', { waiting: labels.length });
    // Rebuilding the menu at every attempt would close it under the pointer.
    if (labels.join('\n') === inTray) return;
    inTray = labels.join('\n');
    host.showInTray?.(
      'wait',
      labels.map((label) => ({ label, link: LINK })),
    );
  }

  const surroundings: WaitSurroundings = {
    matcher: createReplyMatcher(),
    notify: (news) => notify({ ...news, link: LINK }),
    onChange: () => (publishing ??= setTimeout(publish, PUBLISH_MS)),
    settle: note,
  };

  for (const left of underWay.left) {
    if (running.has(left.label)) continue;
    running.set(
      left.label,
      resumeWait(left, { id: nextId++, saved: saved.value.map(relabelled) }, surroundings),
    );
  }
  const cutShort = waits().filter(({ state }) => state === 'failed');
  if (cutShort.length > 0) {
    const body = `No longer waiting for ${cutShort.map(({ label }) => label).join(', ')}.`;
    notify({ title: 'Waiting was cut short', body, link: LINK });
  }
  if (running.size > 0) publish();
  const tunnels = await openTunnels(context);

  function readTargets(text: string): ListedTarget[] {
    const targets = parseTargetList(text);
    const labels = [...running.keys(), ...targets.map(({ target }) => describeTarget(target))];
    if (new Set(labels).size <= MAX_WAITS) return targets;
    throw new UsageError(`the list holds at most ${MAX_WAITS} waits; remove some first`);
  }

  async function start(text: string, options: WaitOptions): Promise<Problems> {
    const { plan, problems } = readPlan(options);
    let targets: ListedTarget[] = [];
    try {
      targets = readTargets(text);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      problems.targets = error.message;
    }
    if (Object.keys(problems).length > 0) return problems;
    const replaced = targets.map(async (listed) => {
      const next = startWait({ ...listed, id: nextId++, options, plan }, surroundings);
      const earlier = running.get(next.wait.label);
      running.set(next.wait.label, next);
      await earlier?.stop();
    });
    publish();
    await Promise.all([...replaced, note()]);
    return {};
  }

  const savedExcept = (label: string) =>
    saved.value.map(relabelled).filter((other) => other.label !== label);

  return {
    handlers: {
      ...tunnels.handlers,
      list: () => ({ waits: waits(), saved: saved.value.map(relabelled) }),
      start: ({ targets, options }) => start(targets, options),
      stop: async ({ id }) => withId(id)?.stop(),
      async remove({ id }) {
        const removed = withId(id);
        if (removed) running.delete(removed.wait.label);
        surroundings.onChange();
        await removed?.stop();
      },
      save: (target) => saved.set([...savedExcept(target.label), target]).finally(publish),
      forget: ({ label }) => saved.set(savedExcept(label)).finally(publish),
    },
    async dispose() {
      const noted = note();
      ending = true;
      await Promise.all([
        noted,
        tunnels.dispose(),
        ...[...running.values()].map((one) => one.stop()),
      ]);
      publish();
      await Promise.all([surroundings.matcher.dispose(), saved.flush(), underWay.close()]);
    },
  };
});
