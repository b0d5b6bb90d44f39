import { stripAnsi } from '../../platform/text/ansi';
import { readEntry, type EntryContent } from '../entries/record-text';
import { entryFields, fieldValue } from '../entries/fields';
import type { Layout } from '../entries/layout';
import { MessageReader } from '../entries/message';
import type { Entries } from '../entries/scanner';
import { loadHaystack, loadNeedle } from '../entries/search';
import { fitsPattern, patternOf } from '../entries/pattern';
import { isTame, stoppingRunaways, TAME_BYTES } from './guard';
import { isSettledByPrefilter, prefiltersOf, type Prefilter } from './literals';
import { compare, contentTerms, type Term } from './terms';

type Searched = Pick<Entries, 'count' | 'starts'> & { bytes: Buffer };
/** The entry's text has no colour codes. */
type Test = (entry: EntryContent) => boolean;

const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

function contains(text: string): Test {
  const lower = text.toLowerCase();
  return (entry) => entry.text.toLowerCase().includes(lower);
}

function fieldTest({ name, comparison, value, written }: Term & { kind: 'field' }): Test {
  const asText = contains(written);
  const ordered = comparison !== '=' && comparison !== '!=';
  // `took>100` and `took>100ms` both read `250ms` as 250.
  const wanted =
    ordered && /^-?[\d.]+[a-zµ%]*$/i.test(value)
      ? parseFloat(value)
      : NUMBER.test(value)
        ? Number(value)
        : NaN;
  return (entry) => {
    const found = fieldValue(entryFields(entry), name);
    if (found === undefined) return comparison === '=' && asText(entry);
    if (ordered && !Number.isNaN(wanted)) return compare(parseFloat(found), comparison, wanted);
    if (Math.abs(wanted) < 2 ** 53 && NUMBER.test(found))
      return compare(Number(found), comparison, wanted);
    return compare(found.toLowerCase(), comparison, value.toLowerCase());
  };
}

function testFor(term: Term, layout: Layout): Test {
  switch (term.kind) {
    case 'text':
      return contains(term.text);
    case 'regex': {
      const regex = new RegExp(term.source, term.flags);
      return (entry) => regex.test(entry.text);
    }
    case 'field':
      return fieldTest(term);
    case 'pattern': {
      const [messages, words] = [new MessageReader(layout), term.template.split(' ')];
      return (entry) => fitsPattern(patternOf(messages.read(entry)), words);
    }
    default:
      return () => true;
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

/** Decides which entries pass the terms of a query that look at text. */
export class Matcher {
  readonly #terms: { term: Term; prefilters: Prefilter[]; settled: boolean; test: Test }[];
  /** An entry longer than this is matched under the guard against runaways. */
  readonly #safeBytes: number;

  constructor(
    terms: Term[],
    private readonly layout: Layout,
  ) {
    this.#terms = contentTerms(terms).map((term) => ({
      term,
      prefilters: prefiltersOf(term),
      // A record's bytes hold more than its text.
      settled: layout.structure !== 'records' && isSettledByPrefilter(term),
      test: testFor(term, layout),
    }));
    const regexes = terms.flatMap((term) => (term.kind === 'regex' ? term.source : []));
    this.#safeBytes = regexes.length === 0 ? Infinity : regexes.every(isTame) ? TAME_BYTES : 0;
  }

  /** Clears the flag of each entry that fails. Entries whose flag is clear are not looked at. */
  narrow(entries: Searched, flags: Uint8Array): void {
    if (this.#terms.length === 0) return;
    const { bytes, count, starts } = entries;
    loadHaystack(bytes);
    // A colour code may stand in the middle of a literal, so such entries are always decoded.
    const colored = new Uint8Array(count);
    if (bytes.includes(27)) markHits(entries, { anyOf: ['\x1b'], ignoreCase: false }, colored);

    const checks = this.#terms.map(({ term, prefilters, settled, test }) => {
      // Whether the condition can hold. Where it cannot, the term is decided by its sign.
      const possible = new Uint8Array(count).fill(1);
      for (const prefilter of prefilters) {
        const hits = colored.slice();
        markHits(entries, prefilter, hits);
        for (let i = 0; i < count; i++) possible[i]! &= hits[i]!;
      }
      if (!term.negated) for (let i = 0; i < count; i++) flags[i]! &= possible[i]!;
      return { possible, settled, test, negated: term.negated };
    });

    const verify = () => {
      for (let i = flags.indexOf(1); i >= 0 && i < count; i = flags.indexOf(1, i + 1)) {
        let entry: EntryContent | undefined;
        for (const { possible, settled, test, negated } of checks) {
          const holds =
            possible[i] === 1 &&
            ((settled && colored[i] === 0) ||
              test((entry ??= this.#read(bytes, starts[i]!, starts[i + 1]!))));
          if (holds !== negated) continue;
          flags[i] = 0;
          break;
        }
      }
    };
    let risky = false;
    for (let i = 0; i < count; i++)
      risky ||= flags[i] === 1 && starts[i + 1]! - starts[i]! > this.#safeBytes;
    if (risky) stoppingRunaways(bytes.length, verify);
    else verify();
  }

  #read(bytes: Buffer, start: number, end: number): EntryContent {
    const entry = readEntry(bytes, start, end, this.layout);
    entry.text = stripAnsi(entry.text);
    return entry;
  }
}
