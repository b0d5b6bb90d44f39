// Turns a regex's tree into a deterministic automaton that reads bytes, and gives a verdict at the
// end of each line. It decides only what it is sure of, and leaves the rest to the regex itself.
import { CR, ESC, isDigit, isLetter, LF } from '../../entries/bytes';
import type { Assertion, Characters, Tree } from './regex-tree';

/** The line has a match, and so has its entry. */
export const MATCHES = 1;
/** It has a colour code, a control character or a letter that only the regex can judge. */
export const UNSURE = 2;
/** It has no match, but its entry may, if that has more lines. */
export const PARTLY = 3;
export type Verdict = typeof MATCHES | typeof UNSURE | typeof PARTLY;

export interface Automaton {
  /** For each byte, which of a state's steps it takes. */
  classes: Uint8Array;
  /** Each state's steps: a state, or a negated verdict, which goes on as state 0 does. */
  states: number[][];
  /** Whether a match may hold a line end. */
  crossesLines: boolean;
}

export const MAX_STATES = 448;
const MAX_NODES = 600;
const UNDERSCORE = 95;

/** A node of the nondeterministic automaton. Node 0 is the match. */
interface Node {
  characters?: Characters;
  assertion?: Assertion;
  next: number[];
}

/** What stands on one side of a position. */
type Side = 'edge' | 'word' | 'other';

/** The fixed states: a line's start, its rest once it is decided, and after a carriage return. */
const [START, MATCHED, DOUBTED, RETURN, RETURN_MATCHED, RETURN_PARTLY] = [0, 1, 2, 3, 4, 5];
const FIXED_STATES = 6;

/** Adds the nodes of a tree that goes on to `next`, and returns its first. */
function addNodes(nodes: Node[], tree: Tree, next: number): number {
  if (nodes.length > MAX_NODES) return next;
  const add = (node: Node) => nodes.push(node) - 1;
  switch (tree.kind) {
    case 'characters':
      return add({ characters: tree, next: [next] });
    case 'assertion':
      return add({ assertion: tree.which, next: [next] });
    case 'sequence':
      return tree.parts.reduceRight((after, part) => addNodes(nodes, part, after), next);
    case 'choice':
      return add({ next: tree.parts.map((part) => addNodes(nodes, part, next)) });
    case 'repeat': {
      const { part, least, most } = tree;
      let first = next;
      if (most === Infinity) {
        first = add({ next: [next] });
        nodes[first]!.next.push(addNodes(nodes, part, first));
      }
      // Each copy adds a node, so a huge count ends at the limit.
      for (let left = most === Infinity ? least : most; left > 0; left--) {
        if (nodes.length > MAX_NODES) break;
        const copy = addNodes(nodes, part, first);
        first = left > least ? add({ next: [copy, next] }) : copy;
      }
      return first;
    }
  }
}

function sideOf(byte: number): Side {
  if (byte === LF) return 'edge';
  return isLetter(byte) || isDigit(byte) || byte === UNDERSCORE ? 'word' : 'other';
}

function holds(assertion: Assertion, before: Side, after: Side): boolean {
  if (assertion === '^') return before === 'edge';
  if (assertion === '$') return after === 'edge';
  return ((before === 'word') !== (after === 'word')) === (assertion === '\\b');
}

/** The nodes that are reached from these without reading. */
function reachable(nodes: Node[], from: number[], before: Side, after: Side): Set<number> {
  const reached = new Set(from);
  for (const at of reached) {
    const { characters, assertion, next } = nodes[at]!;
    if (characters || (assertion && !holds(assertion, before, after))) continue;
    for (const one of next) reached.add(one);
  }
  return reached;
}

/** Groups the bytes that no node tells apart. Gives each byte's class, and a byte of each class. */
function byteClasses(nodes: Node[]): { classes: Uint8Array; examples: number[] } {
  const traits = Array.from({ length: 128 }, (_, byte): string =>
    [0, LF, CR, ESC].includes(byte) ? `control ${byte}` : sideOf(byte),
  );
  const sets = new Set(nodes.map(({ characters }) => characters?.ascii ?? ''));
  for (const [at, set] of [...sets].entries())
    for (const char of set) traits[char.charCodeAt(0)]! += ` ${at}`;
  const distinct = [...new Set(traits)];
  const classes = new Uint8Array(256).fill(distinct.length);
  classes.set(traits.map((trait) => distinct.indexOf(trait)));
  return { classes, examples: [...distinct.map((trait) => traits.indexOf(trait)), 128] };
}

/** Nothing, if it would be too large. */
export function automatonOf(tree: Tree): Automaton | undefined {
  const nodes: Node[] = [{ next: [] }];
  const first = addNodes(nodes, tree, 0);
  if (nodes.length > MAX_NODES) return undefined;
  const { classes, examples } = byteClasses(nodes);
  const asserts = (...some: Assertion[]) =>
    nodes.some(({ assertion }) => assertion && some.includes(assertion));
  // Two other characters end a line too, and a character of several bytes has no middle.
  const doubtsWide = asserts('^', '$', '\\B');
  const seesSides = doubtsWide || asserts('\\b');

  const found: { threads: number[]; before: Side }[] = [];
  const numbers = new Map<string, number>();
  function stateOf(threads: number[], before: Side): number {
    const key = `${before} ${threads.sort((a, b) => a - b).join()}`;
    if (!numbers.has(key)) numbers.set(key, FIXED_STATES + found.push({ threads, before }) - 1);
    return numbers.get(key)!;
  }

  function step(threads: number[], before: Side, byte: number): number {
    if (byte === 0 || byte === ESC) return DOUBTED;
    if (byte === CR) {
      const verdict = -step(threads, before, LF);
      return verdict === MATCHES ? RETURN_MATCHED : verdict === PARTLY ? RETURN_PARTLY : RETURN;
    }
    const reached = reachable(nodes, [first, ...threads], before, sideOf(byte));
    if (reached.has(0)) return byte === LF ? -MATCHES : MATCHED;
    const [char, next] = [String.fromCharCode(byte), new Set<number>()];
    for (const at of reached) {
      const { characters, next: after } = nodes[at]!;
      if (byte < 128 ? characters?.ascii.includes(char) : characters?.wide) next.add(after[0]!);
    }
    if (byte === LF) return next.size > 0 ? -PARTLY : START;
    if (byte >= 128 && (doubtsWide || next.size > 0)) return DOUBTED;
    return stateOf([...next], seesSides ? sideOf(byte) : 'other');
  }

  const untilLineEnd = (then: number, otherwise: number) =>
    examples.map((byte) => (byte === LF ? then : otherwise));
  const states = [
    examples.map((byte) => step([], 'edge', byte)),
    untilLineEnd(-MATCHES, MATCHED),
    untilLineEnd(-UNSURE, DOUBTED),
    untilLineEnd(START, DOUBTED),
    untilLineEnd(-MATCHES, DOUBTED),
    untilLineEnd(-PARTLY, DOUBTED),
  ];
  for (const { threads, before } of found) {
    if (FIXED_STATES + found.length > MAX_STATES) return undefined;
    states.push(examples.map((byte) => step(threads, before, byte)));
  }
  const crossesLines = nodes.some(({ characters }) => characters?.ascii.includes('\n'));
  return { classes, states, crossesLines };
}
