import path from 'node:path';
import type { Step } from '../../../platform/journal/steps';
import { NUMBERED, type Proposal } from '../moves/claims';
import type { Entry } from '../moves/entries';
import { planMoves } from '../moves/plan';
import { partsOf } from './fields';

/** Files that get one number and one new stem. The first gives the facts. */
export type Group = [Entry, ...Entry[]];

/** These describe another file, and have no date or camera of their own. */
const SIDECAR = /\.(xmp|aae|pp3|dop|json|srt|vtt|txt|nfo|lrc|cue)$/i;
const INNER = /(?<=.)\.(jpe?g|hei[cf]|png|tiff?|dng|cr[23]|nef|arw|raf|orf|rw2|mp4|mov)$/i;
const LANGUAGE = /(?<=.)\.[a-z]{2,3}$/;

/** What follows the stem that a pair shares. `a.jpg.xmp` and `a.en.srt` go with `a.jpg` and `a.mkv`. */
export function pairEnding(entry: Entry): string {
  const [stem, extension] = partsOf(entry);
  if (!SIDECAR.test(extension)) return extension;
  return ((/\.(srt|vtt)$/i.test(extension) ? LANGUAGE : INNER).exec(stem)?.[0] ?? '') + extension;
}

export function pairUp(entries: Entry[]): Group[] {
  const groups = new Map<string, Group>();
  for (const entry of entries) {
    const stem = entry.path.slice(0, entry.path.length - pairEnding(entry).length);
    const key = entry.type === 'folder' ? stem + path.sep : stem;
    const group = groups.get(key);
    if (!group) groups.set(key, [entry]);
    else if (SIDECAR.test(group[0].name) || /\.jpe?g$/i.test(entry.name)) group.unshift(entry);
    else group.push(entry);
  }
  return [...groups.values()];
}

export interface PairedProposal extends Proposal {
  /** The new path without its ending, and the ending. */
  parts: [string, string];
}

/** Like `planMoves`, but a group is numbered or refused as a whole, so that no pair is split. */
export function planPairedMoves(groups: PairedProposal[][], numberClashes: boolean): Step[] {
  const uses = new Map<string, number>();
  function number(group: PairedProposal[]): void {
    const stem = group[0]?.parts[0] ?? '';
    const use = (uses.get(stem) ?? 0) + 1;
    uses.set(stem, use);
    if (use === 1) return;
    for (const member of group) {
      member.to = `${stem} (${use})${member.parts[1]}`;
      Object.assign(member.row, { status: 'rename', to: member.to, note: NUMBERED });
    }
  }
  if (numberClashes) groups.forEach(number);
  for (let open = groups; ;) {
    const steps = planMoves(open.flat());
    const refusedIn = (group: PairedProposal[]) =>
      group.find(({ row }) => row.status !== 'rename')?.row;
    if (!open.some(refusedIn)) return steps;
    open = open.filter((group) => {
      const refused = refusedIn(group);
      if (!refused) return true;
      if (numberClashes && refused.status !== 'failed') {
        number(group);
        return true;
      }
      for (const { row } of group.filter((member) => member.row.status === 'rename')) {
        Object.assign(row, { status: 'skipped', note: `stays with ${refused.label}` });
      }
      return false;
    });
  }
}
