import vm from 'node:vm';
import type { Block, Span } from '../../../contract/small-tools/report';
import { describeError, errorCode } from '../../../platform/errors';
import { compileRegex } from '../../../platform/text/regex';
import { MIB, readInput, textOf } from '../sources';
import { asLines, counted, FieldError, type Outcome, type ValuesOf } from '../tool';

type Values = ValuesOf<'regex'>;

interface Match {
  line: number;
  index: number;
  text: string;
  /** By name, or else by number. A group that took no part is null. */
  groups: Record<string, string | null>;
}

const MAX_BYTES = 16 * MIB;
const MAX_MATCHES = 1_000_000;
const LIMIT_SECONDS = 5;
const [SHOWN_CHARACTERS, SHOWN_MATCHES, SHOWN_CELL] = [50_000, 500, 300];
/** Other dialects' syntax that JavaScript accepts, with another meaning. */
const FOREIGN = /(?<!\\)(?:\\\\)*(\\[AZzhHKRGQe]|\[:[a-z]+:\])/;

function compile({ pattern, ignoreCase, dotAll, whole }: Values): RegExp {
  // Without the flag, \p{L} would match the four characters "p{L}".
  const unicode = /\\[pPu]\{/.test(pattern);
  const flags = ['g', ignoreCase && 'i', dotAll && 's', !whole && 'm', unicode && 'u'];
  try {
    return compileRegex(pattern, flags.filter(Boolean).join(''));
  } catch (error) {
    throw new FieldError('pattern', describeError(error).replace(/^bad regex .*\/: /s, ''));
  }
}

/** The name of each group in order, or its number. */
function groupNames({ source }: RegExp): string[] {
  return [...source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?<([^=!>][^>]*)>|(?!\?))/gs)]
    .filter(([token]) => token.startsWith('('))
    .map(([, name], index) => name ?? String(index + 1));
}

function withinLimit<T>(work: () => T): T {
  try {
    return vm.runInNewContext('work()', { work }, { timeout: LIMIT_SECONDS * 1000 }) as T;
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    const advice = 'avoid nested repeats such as (a+)+';
    throw new FieldError('pattern', `stopped after ${LIMIT_SECONDS} s; ${advice}`, 2);
  }
}

function findMatches(regex: RegExp, text: string, names: string[]): Match[] {
  const matches: Match[] = [];
  let [line, lineEnd] = [1, text.indexOf('\n')];
  for (const found of text.matchAll(regex)) {
    for (; lineEnd >= 0 && lineEnd < found.index; line++) lineEnd = text.indexOf('\n', lineEnd + 1);
    const groups = Object.fromEntries(names.map((name, at) => [name, found[at + 1] ?? null]));
    if (matches.push({ line, index: found.index, text: found[0], groups }) > MAX_MATCHES)
      throw new FieldError('pattern', `has over ${counted(MAX_MATCHES, 'match', 'matches')}`);
  }
  return matches;
}

/** Also takes the spellings of sed and Python: \1, \g<name>, \n and \t. */
function asTemplate(replacement: string): string {
  return replacement.replace(
    /\\(?:(\d)|g<(\w+)>|([nt\\]))/g,
    (_, ...[digit, name, letter]: (string | undefined)[]) => {
      if (letter) return { n: '\n', t: '\t' }[letter] ?? letter;
      const group = digit ?? name ?? '';
      if (group === '0') return '$&';
      return /^\d+$/.test(group) ? `$${group.padStart(2, '0')}` : `$<${group}>`;
    },
  );
}

function markedText(whole: string, matches: Match[]): Block {
  const text = whole.slice(0, SHOWN_CHARACTERS);
  const spans: Span[] = [];
  let at = 0;
  for (const [number, { index, text: found }] of matches.entries()) {
    if (index > text.length) break;
    spans.push({ text: text.slice(at, index) });
    at = index + found.length;
    spans.push({ text: text.slice(index, at), style: number % 2 ? 'next-match' : 'match' });
  }
  const title = text === whole ? undefined : 'The beginning of the text';
  return { kind: 'text', title, spans: [...spans, { text: text.slice(at) }] };
}

function matchTable(matches: Match[], names: string[]): Block {
  const rows = matches
    .slice(0, SHOWN_MATCHES)
    .map(({ line, text, groups }) =>
      [String(line), text, ...names.map((name) => groups[name] ?? '–')].map((cell) =>
        cell.length > SHOWN_CELL ? `${cell.slice(0, SHOWN_CELL)}…` : cell,
      ),
    );
  const groups = names.map((name) => (/^\d/.test(name) ? `$${name}` : name));
  return { kind: 'table', columns: ['Line', 'Match', ...groups], rows, total: matches.length };
}

export async function run(values: Values): Promise<Outcome> {
  const { pattern, source, replacement } = values;
  const regex = compile(values);
  const names = groupNames(regex);
  const text = await textOf(await readInput(source, MAX_BYTES));
  const matches = withinLimit(() => findMatches(regex, text, names));
  const replaced =
    replacement === undefined
      ? undefined
      : withinLimit(() => text.replace(regex, asTemplate(replacement)));
  const foreign = FOREIGN.exec(pattern)?.[1];
  function view(): Block[] {
    if (matches.length === 0) return [{ kind: 'headline', text: 'No match', tone: 'warn' }];
    const blocks: Block[] = [
      { kind: 'headline', text: counted(matches.length, 'match', 'matches'), tone: 'ok' },
      markedText(text, matches),
    ];
    if (replaced !== undefined) {
      const spans = [{ text: replaced.slice(0, SHOWN_CHARACTERS) }];
      blocks.push({ kind: 'text', title: 'Replaced', spans });
    }
    return [...blocks, matchTable(matches, names)];
  }
  return {
    output: replaced ?? asLines(matches.map((match) => match.text)),
    data: { matches, replaced },
    view,
    notes: foreign ? [`${foreign} is another dialect's; here it stands for plain characters`] : [],
    status: matches.length > 0 ? 0 : 1,
  };
}
