// Finds text that every match of a term must contain, so that most entries need not be decoded.
import { MAX_NEEDLE } from '../entries/search';
import type { Term } from './terms';

/** At least one of `anyOf` is in every matching entry. */
export interface Prefilter {
  anyOf: string[];
  ignoreCase: boolean;
}

const ATOM = /\\.|\[(?:\\.|[^\]\\])*\]|\{\d+(?:,\d*)?\}|./gs;
/** Escapes that run on past their first character. */
const LONG_ESCAPE = /\\[xuck\d]/;
const PLAIN_REGEX = /^(?:[^\\^$.*+?()[\]{}|]|\\\W)+$/;
const MAX_BRANCHES = 8;

/** The runs of printable ASCII in a text, the longest first. */
function asciiRuns(text: string): string[] {
  const runs = text.match(/[ -~]+/g) ?? [];
  return runs.map((run) => run.slice(0, MAX_NEEDLE)).sort((a, b) => b.length - a.length);
}

/** For each top-level alternative of a regex, the runs of plain text that it must match. */
function requiredRuns(source: string): string[][] {
  const BREAK = '\n';
  const branches = [''];
  let depth = 0;
  for (const [atom] of source.matchAll(ATOM)) {
    let text = branches.pop()!;
    if (atom === '(') depth++;
    if (depth > 0) text += BREAK;
    else if (atom === '|') [branches[branches.length], text] = [text, ''];
    else if (/^(?:[*?]|\{\d.*)$/.test(atom)) text = text.slice(0, -1) + BREAK;
    else if (/^(?:[^\\[.+^$]|\\\W)$/.test(atom)) text += atom.at(-1)!;
    else text += BREAK;
    if (atom === ')') depth--;
    branches.push(text);
  }
  return branches.map(asciiRuns);
}

function regexPrefilters(source: string, ignoreCase: boolean): Prefilter[] {
  if (LONG_ESCAPE.test(source)) return [];
  const branches = requiredRuns(source).map((runs) => runs.filter((run) => run.length >= 2));
  if (branches.length > MAX_BRANCHES || branches.some((runs) => runs.length === 0)) return [];
  const sets =
    branches.length === 1
      ? branches[0]!.slice(0, 2).map((run) => [run])
      : [branches.map((runs) => runs[0]!)];
  return sets.map((anyOf) => ({ anyOf, ignoreCase }));
}

/** An OR needs what any one of its groups needs. */
function eitherPrefilter(groups: Term[][]): Prefilter[] {
  const each = groups.flatMap((group) =>
    group.flatMap((term) => (term.negated ? [] : prefiltersOf(term))).slice(0, 1),
  );
  const anyOf = each.flatMap((prefilter) => prefilter.anyOf);
  if (each.length < groups.length || anyOf.length === 0 || anyOf.length > MAX_BRANCHES) return [];
  return [{ anyOf, ignoreCase: each.some(({ ignoreCase }) => ignoreCase) }];
}

/** What an entry must contain for the term's condition to hold. */
export function prefiltersOf(term: Term): Prefilter[] {
  const longest = (text: string) =>
    asciiRuns(text)
      .slice(0, 1)
      .map((run) => ({ anyOf: [run], ignoreCase: true }));
  if (term.kind === 'any') return eitherPrefilter(term.groups);
  if (term.kind === 'text') return longest(term.text);
  if (term.kind === 'regex') return regexPrefilters(term.source, term.flags.includes('i'));
  // Quotes, slashes and the like may be escaped in the line, so only word characters count.
  if (term.kind === 'field' && term.comparison === '=' && Number.isNaN(Number(term.value))) {
    return longest(term.value.replace(/\W/g, '\n'));
  }
  return [];
}

/** Whether the prefilter is the whole condition. */
export function isSettledByPrefilter(term: Term): boolean {
  if (term.kind === 'text') return asciiRuns(term.text)[0] === term.text;
  if (term.kind !== 'regex' || !PLAIN_REGEX.test(term.source)) return false;
  return prefiltersOf(term)[0]?.anyOf[0] === term.source.replace(/\\(.)/g, '$1');
}
