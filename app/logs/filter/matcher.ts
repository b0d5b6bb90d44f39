import { stripAnsi } from '../../platform/text/ansi';
import { readEntry, type EntryContent } from '../entries/record-text';
import type { Layout } from '../entries/layout';
import { MessageReader } from '../entries/message';
import type { Entries } from '../entries/scanner';
import { loadHaystack, loadNeedle } from '../entries/search';
import { fitsPattern, patternOf } from '../entries/pattern';
import { contains, fieldTest, textTest, type Test } from './field-test';
import { EntryGuard, isTame, TAME_BYTES } from './guard';
import { isSettledByPrefilter, prefiltersOf, type Prefilter } from './literals';
import { leavesOf, type Term } from './terms';

/** `levels` are needed only by a level term. */
type Searched = Pick<Entries, 'count' | 'starts' | 'levels'> & { bytes: Buffer };

/** The entries that are being matched. */
interface Subject extends Searched {
  /** 1 for an entry with a colour code, which may stand in the middle of a literal. */
  colored: Uint8Array;
  read: (index: number) => EntryContent;
}

/** A term, made ready for some entries. */
interface Check {
  /** 0 for an entry that is known to fail without being read. Absent if none is. */
  possible?: Uint8Array;
  passes: (index: number) => boolean;
}

type Checker = (subject: Subject) => Check;

function testFor(term: Term, layout: Layout): Test {
  switch (term.kind) {
    case 'text':
      return contains(term.text);
    case 'regex': {
      const regex = new RegExp(term.source, term.flags);
      return textTest((text) => regex.test(text));
    }
    case 'field':
      return fieldTest(term);
    case 'pattern': {
      const [messages, words] = [new MessageReader(layout), term.template.split(' ')];
      return (entry) => fitsPattern(patternOf(messages.read(entry)), words);
    }
    default:
      throw new Error(`a ${term.kind} term does not look at text`);
  }
}

/** Sets `hits` for the entries that contain any of the prefilter's texts. */
function markHits({ count, starts }: Searched, { anyOf, ignoreCase }: Prefilter, hits: Uint8Array) {
  const end = starts[count]!;
  for (const text of anyOf) {
    const find = loadNeedle(text, ignoreCase);
    for (let entry = 0; entry < count; entry++) {
      const at = find(starts[entry]!, end);
      if (at >= end) break;
      while (starts[entry + 1]! <= at) entry++;
      hits[entry] = 1;
    }
  }
}

function textChecker(term: Term, layout: Layout): Checker {
  const [prefilters, test, { negated }] = [prefiltersOf(term), testFor(term, layout), term];
  // A record's bytes hold more than its text.
  const settled = layout.structure !== 'records' && isSettledByPrefilter(term);
  return (subject) => {
    const { count, colored, read } = subject;
    const found = new Uint8Array(count).fill(1);
    for (const prefilter of prefilters) {
      const hits = colored.slice();
      markHits(subject, prefilter, hits);
      for (let i = 0; i < count; i++) found[i]! &= hits[i]!;
    }
    return {
      possible: negated ? undefined : found,
      passes: (i) =>
        (found[i] === 1 && ((settled && colored[i] === 0) || test(read(i)))) !== negated,
    };
  };
}

function checkerFor(term: Term, layout: Layout): Checker {
  const { negated } = term;
  if (term.kind === 'level')
    return ({ levels }) => ({ passes: (i) => ((term.mask >> levels[i]!) & 1) !== Number(negated) });
  if (term.kind !== 'any') return textChecker(term, layout);
  const groups = term.groups.map((group) => group.map((inner) => checkerFor(inner, layout)));
  return (subject) => {
    const checks = groups.map((group) => group.map((checker) => checker(subject)));
    return { passes: (i) => checks.some((group) => allPass(group, i)) !== negated };
  };
}

function allPass(checks: Check[], index: number): boolean {
  for (const { passes } of checks) if (!passes(index)) return false;
  return true;
}

function usersRegexes(terms: Term[]): string[] {
  return leavesOf(terms).flatMap((term) => {
    if (term.kind === 'field') return term.extract ?? [];
    return term.kind === 'regex' ? term.source : [];
  });
}

/** Decides which entries pass the terms that `termsToMatch` gives. */
export class Matcher {
  readonly #checkers: Checker[];
  readonly #guard = new EntryGuard();
  /** An entry longer than this is matched under the guard against runaways. */
  readonly #safeBytes: number;

  constructor(
    terms: Term[],
    private readonly layout: Layout,
  ) {
    this.#checkers = terms.map((term) => checkerFor(term, layout));
    const regexes = usersRegexes(terms);
    this.#safeBytes = regexes.length === 0 ? Infinity : regexes.every(isTame) ? TAME_BYTES : 0;
  }

  /**
   * Clears the flag of each entry that fails. Entries whose flag is clear are not looked at.
   * Returns the entries on which a regex took too long; their flags are cleared too.
   */
  narrow(entries: Searched, flags: Uint8Array): number[] {
    if (this.#checkers.length === 0) return [];
    const { count, starts } = entries;
    const subject = this.#subjectOf(entries);
    const checks = this.#checkers.map((checker) => checker(subject));
    for (const { possible } of checks)
      if (possible) for (let i = 0; i < count; i++) flags[i]! &= possible[i]!;

    const bytesOf = (i: number) => starts[i + 1]! - starts[i]!;
    const verify = (i: number) => {
      if (flags[i] === 1 && !allPass(checks, i)) flags[i] = 0;
    };
    let risky = false;
    for (let i = 0; i < count; i++) risky ||= flags[i] === 1 && bytesOf(i) > this.#safeBytes;
    if (!risky) {
      for (let i = flags.indexOf(1); i >= 0 && i < count; i = flags.indexOf(1, i + 1)) verify(i);
      return [];
    }
    const skipped = this.#guard.run(count, bytesOf, verify);
    for (const index of skipped) flags[index] = 0;
    return skipped;
  }

  #subjectOf(entries: Searched): Subject {
    const { bytes, count, starts, levels } = entries;
    loadHaystack(bytes);
    const colored = new Uint8Array(count);
    if (bytes.includes(27)) markHits(entries, { anyOf: ['\x1b'], ignoreCase: false }, colored);
    let last: { index: number; entry: EntryContent } | undefined;
    const read = (index: number) => {
      if (last?.index === index) return last.entry;
      const entry = readEntry(bytes, starts[index]!, starts[index + 1]!, this.layout);
      entry.text = stripAnsi(entry.text);
      last = { index, entry };
      return entry;
    };
    return { bytes, count, starts, levels, colored, read };
  }
}
