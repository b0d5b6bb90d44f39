import { stripAnsi } from '../../platform/text/ansi';
import { ESC } from '../entries/bytes';
import { readEntry, type EntryContent } from '../entries/record-text';
import type { Layout } from '../entries/layout';
import { MessageReader } from '../entries/message';
import type { Entries } from '../entries/scanner';
import { loadHaystack, loadNeedle } from '../entries/search';
import { fitsPattern, patternOf } from '../entries/pattern';
import { contains, fieldTest, textTest, type Test } from './field-test';
import { EntryGuard, isTame, TAME_BYTES } from '../../platform/text/regex-guard';
import { MATCHES, PARTLY } from './lines/automaton';
import { LineSearch } from './lines/line-search';
import { prefiltersOf, type Prefilter } from './literals';
import { leavesOf, type Term } from './terms';

/** `levels` are needed only by a level term. */
type Searched = Pick<Entries, 'count' | 'starts' | 'levels'> & { bytes: Buffer };

/** The entries that are being matched. */
interface Subject extends Searched {
  read: (index: number) => EntryContent;
}

/** What is known of an entry before its text is decoded. The low bit says that it may pass. */
const [FAILS, PASSES, OPEN] = [0, 1, 3];

/** A term, made ready for some entries. */
interface Check {
  known: Uint8Array;
  /** Decides an entry that is `OPEN`. */
  test: (index: number) => boolean;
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

/** Sets `marks` for the entries that contain any of the prefilter's texts. */
function markHits(
  { count, starts }: Searched,
  { anyOf, ignoreCase }: Prefilter,
  marks: Uint8Array,
  mark: number,
): void {
  const end = starts[count]!;
  for (const text of anyOf) {
    const find = loadNeedle(text, ignoreCase);
    for (let entry = 0; entry < count; entry++) {
      const at = find(starts[entry]!, end);
      if (at >= end) break;
      while (starts[entry + 1]! <= at) entry++;
      marks[entry] = mark;
    }
  }
}

/** What the literals that a term needs tell of each entry. */
function knownByLiterals(entries: Searched, prefilters: Prefilter[]): Uint8Array {
  const known = new Uint8Array(entries.count).fill(OPEN);
  for (const prefilter of prefilters) {
    const hits = new Uint8Array(entries.count);
    markHits(entries, prefilter, hits, PASSES);
    narrowBy(known, hits);
  }
  // A colour code may stand in the middle of a literal.
  if (prefilters.length > 0 && entries.bytes.includes(ESC))
    markHits(entries, { anyOf: ['\x1b'], ignoreCase: false }, known, OPEN);
  return known;
}

function knownByLines({ bytes, count, starts }: Searched, search: LineSearch): Uint8Array {
  const known = new Uint8Array(count);
  let entry = 0;
  search.forEach(bytes, starts[0]!, starts[count]!, (start, end, verdict) => {
    while (starts[entry + 1]! <= start) entry++;
    const alone = start === starts[entry] && end + 1 === starts[entry + 1];
    if (verdict === MATCHES) known[entry] = PASSES;
    else if (known[entry] === FAILS && !(verdict === PARTLY && alone)) known[entry] = OPEN;
  });
  return known;
}

/** Leaves in `known` what holds of both. */
function narrowBy(known: Uint8Array, other: Uint8Array): void {
  for (let i = 0; i < other.length; i++)
    known[i] = (known[i]! | other[i]!) & -(known[i]! & other[i]! & PASSES);
}

function textChecker(term: Term, layout: Layout): Checker {
  // A record's bytes hold more than its text.
  const bare = layout.structure !== 'records';
  const [prefilters, test] = [prefiltersOf(term), testFor(term, layout)];
  const search = bare ? LineSearch.for(term) : undefined;
  return (subject) => ({
    known: search ? knownByLines(subject, search) : knownByLiterals(subject, prefilters),
    test: (i) => test(subject.read(i)),
  });
}

function allOf(checkers: Checker[], subject: Subject): Check {
  const checks = checkers.map((checker) => checker(subject));
  if (checks.length === 1) return checks[0]!;
  const known = new Uint8Array(subject.count).fill(PASSES);
  for (const check of checks) narrowBy(known, check.known);
  return { known, test: (i) => checks.every((check) => passes(check, i)) };
}

function passes({ known, test }: Check, index: number): boolean {
  return known[index] === OPEN ? test(index) : known[index] === PASSES;
}

function opposite({ known, test }: Check): Check {
  for (let i = 0; i < known.length; i++) known[i] = (known[i]! ^ PASSES) | (known[i]! >> 1);
  return { known, test: (i) => !test(i) };
}

/** For the term's condition, whether it is negated or not. */
function conditionChecker(term: Term, layout: Layout): Checker {
  if (term.kind === 'level') {
    return ({ levels, count }) => ({
      known: levels.subarray(0, count).map((level) => (term.mask >> level) & PASSES),
      test: () => false,
    });
  }
  if (term.kind !== 'any') return textChecker(term, layout);
  // Any group holds unless all fail.
  const failures = term.groups.map((group): Checker => {
    const checkers = group.map((inner) => checkerFor(inner, layout));
    return (subject) => opposite(allOf(checkers, subject));
  });
  return (subject) => opposite(allOf(failures, subject));
}

function checkerFor(term: Term, layout: Layout): Checker {
  const checker = conditionChecker(term, layout);
  return term.negated ? (subject) => opposite(checker(subject)) : checker;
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
    const { starts } = entries;
    const { known, test } = allOf(this.#checkers, this.#subjectOf(entries));
    narrowBy(flags, known);
    const open: number[] = [];
    const searchable = Buffer.from(flags.buffer, flags.byteOffset, known.length);
    for (let i = searchable.indexOf(OPEN); i >= 0 && i < known.length; i++)
      if (flags[i] === OPEN) open.push(i);

    const bytesOf = (at: number) => starts[open[at]! + 1]! - starts[open[at]!]!;
    const verify = (at: number) => void (flags[open[at]!] = Number(test(open[at]!)));
    if (open.every((_, at) => bytesOf(at) <= this.#safeBytes)) {
      for (let at = 0; at < open.length; at++) verify(at);
      return [];
    }
    const skipped = this.#guard.run(open.length, bytesOf, verify).map((at) => open[at]!);
    for (const index of skipped) flags[index] = FAILS;
    return skipped;
  }

  #subjectOf(entries: Searched): Subject {
    const { bytes, count, starts, levels } = entries;
    loadHaystack(bytes);
    let last: { index: number; entry: EntryContent } | undefined;
    const read = (index: number) => {
      if (last?.index === index) return last.entry;
      const entry = readEntry(bytes, starts[index]!, starts[index + 1]!, this.layout);
      entry.text = stripAnsi(entry.text);
      last = { index, entry };
      return entry;
    };
    return { bytes, count, starts, levels, read };
  }
}
