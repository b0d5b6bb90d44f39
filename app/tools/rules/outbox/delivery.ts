import { createHash } from 'node:crypto';
import { z } from 'zod';
import { CHANGE_KINDS } from '../../../contract/rule-kinds';
import type { Action, Rule } from '../file/check';

/** Names an action without its settings, which may hold secrets, and may be corrected meanwhile. */
const actionRef = z.object({
  kind: z.string(),
  hash: z.string(),
  /** Its place among the rule's actions of that kind, and how many those were. */
  index: z.int(),
  of: z.int(),
});
export type ActionRef = z.infer<typeof actionRef>;

/** A firing, with the actions that are still to be done for it. */
export const delivery = z.object({
  /** Of this entry of the outbox. */
  key: z.string(),
  /** Of the firing. Receivers get it. */
  id: z.string(),
  rule: z.string(),
  firedAt: z.number(),
  text: z.string(),
  source: z.string().optional(),
  link: z.object({ panel: z.string(), request: z.unknown().optional() }).optional(),
  changes: z
    .array(
      z.object({
        kind: z.enum(CHANGE_KINDS),
        path: z.string(),
        from: z.string().optional(),
        folder: z.boolean().optional(),
      }),
    )
    .optional(),
  actions: z.array(actionRef),
  /** `queued` waits for the rule's earlier runs; `postponed` is one action that is tried again. */
  state: z.enum(['queued', 'postponed', 'failed']),
  /** When it came into this state. */
  since: z.number(),
  error: z.string().optional(),
  /** The end of a wait that the receiver asked for. */
  notBefore: z.number().optional(),
});
export type Delivery = z.infer<typeof delivery>;

const hashes = new WeakMap<Action, string>();

function hashOf(action: Action): string {
  const hash =
    hashes.get(action) ??
    createHash('sha256').update(JSON.stringify(action.written)).digest('hex').slice(0, 8);
  hashes.set(action, hash);
  return hash;
}

const ofKind = (rule: Rule, name: string) => rule.actions.filter(({ kind }) => kind.kind === name);

export function refTo(action: Action, rule: Rule): ActionRef {
  const { kind } = action.kind;
  const alike = ofKind(rule, kind);
  return { kind, hash: hashOf(action), index: alike.indexOf(action), of: alike.length };
}

/** The same action, or else the one that has been edited in its place. */
export function findAction({ kind, hash, index, of }: ActionRef, rule: Rule): Action | undefined {
  const alike = ofKind(rule, kind);
  const same = alike.find((action) => hashOf(action) === hash);
  return same ?? (alike.length === of ? alike[index] : undefined);
}
