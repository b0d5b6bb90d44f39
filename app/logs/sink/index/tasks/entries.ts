// Tasks that read single entries, from wherever they are.
import { LEVELS } from '../../../../contract/levels';
import type { EntryDetail, FieldSample, Row } from '../../../../contract/logs';
import { readIntoSync } from '../../../../platform/files/read';
import { stripAnsi } from '../../../../platform/text/ansi';
import { compileExtractors, extractedFields, extractedNames } from '../../../entries/extract';
import { entryFields, fieldsOf, fieldValue, type Fields } from '../../../entries/fields';
import { patternOf } from '../../../entries/pattern';
import { readEntry, type EntryContent } from '../../../entries/record-text';
import { EntryGuard, stoppingRunaways } from '../../../../platform/text/regex-guard';
import { cached } from '../../cached';
import { formatEntry, type Style } from '../../entry-format';
import { withTokens } from '../../highlight/pieces';
import { messagesOf } from './blocks';
import { PACKED_WIDTH, type Located, type PackedEntries } from './jobs';
import { coloredPieces, withMarks, type Marking } from './pieces';
import { draftRow } from './row';

/** How much of an entry is read, to show it and to learn its fields. */
const SHOWN_BYTES = 128 * 1024;
const SAMPLED_BYTES = 32 * 1024;
const ROW_TOKENS = 80;
const DETAIL_TOKENS = 1000;
const DETAIL_FIELDS = 300;
const SAMPLED_VALUES = 100;
const MAX_VALUE = 200;
/** Entries closer together than this are fetched in one read. */
const NEAR_BYTES = 8192;

function clipped({ text, record }: EntryContent, length: number): EntryContent {
  return {
    text: text.slice(0, length),
    record: record && { ...record, message: record.message.slice(0, length) },
  };
}

function contentsOf(
  entries: Pick<Located, 'fd' | 'offset' | 'length' | 'layout' | 'content'>[],
  maxBytes = Infinity,
): EntryContent[] {
  const ranges = entries
    .map(({ fd, offset, length }, at) => ({
      fd,
      offset,
      end: offset + Math.min(length, maxBytes),
      at,
    }))
    .filter(({ at }) => !entries[at]!.content)
    .sort((a, b) => a.fd - b.fd || a.offset - b.offset);
  const contents = entries.map(({ content }) =>
    content ? clipped(content, maxBytes) : { text: '' },
  );
  for (let from = 0, to = 1; from < ranges.length; to++) {
    const [first, last, next] = [ranges[from]!, ranges[to - 1]!, ranges[to]];
    if (next?.fd === last.fd && next.offset - last.end < NEAR_BYTES) continue;
    const bytes = readIntoSync(first.fd, first.offset, Buffer.allocUnsafe(last.end - first.offset));
    for (const { offset, end, at } of ranges.slice(from, to)) {
      contents[at] = readEntry(
        bytes,
        offset - first.offset,
        end - first.offset,
        entries[at]!.layout,
      );
    }
    from = to;
  }
  return contents;
}

/** Where an entry is, and the regexes that make fields of it. */
export type Wanted = Located & { extract?: string[] };

const extractorsFor = cached(compileExtractors);
const guard = new EntryGuard();

/** An entry on which a regex takes too long gets only the fields that it has by itself. */
function fieldsOfEach(entries: Wanted[], contents: EntryContent[]): Fields[] {
  const extracted: (Fields | undefined)[] = [];
  const extractors = entries.map(({ extract = [] }) => extractorsFor(extract));
  const extract = (at: number) => {
    if (extractors[at]!.length > 0) extracted[at] = entryFields(contents[at]!, extractors[at]);
  };
  if (extractors.some(({ length }) => length > 0)) guard.run(entries.length, () => 0, extract);
  return contents.map((content, at) => extracted[at] ?? entryFields(content));
}

const namesFor = cached((patterns: string[]) => patterns.flatMap(extractedNames));

function heading({ id, source, line, time, level, content }: Located) {
  const origin = content?.record?.source;
  return {
    id,
    source,
    origin,
    line,
    time: Number.isFinite(time) ? time : null,
    level: LEVELS[level]!,
  };
}

interface RowsJob {
  entries: Wanted[];
  markings: Marking[];
  columns: string[];
  /** The ids of the entries that are not folded. */
  expanded: number[];
}

export function rows({ entries, markings, columns, expanded }: RowsJob): Row[] {
  const contents = contentsOf(entries, SHOWN_BYTES);
  const fields = fieldsOfEach(entries, contents);
  const drafts = entries.map(({ id, layout }, at) =>
    draftRow(contents[at]!, messagesOf(layout), expanded.includes(id), markings),
  );
  const marked = withMarks(
    drafts.map(({ pieces }) => pieces),
    markings,
  );
  return entries.map((entry, at) => {
    const { ranges, moreLines, writer } = drafts[at]!;
    const own = fields[at]!;
    const most = expanded.includes(entry.id) ? DETAIL_TOKENS : ROW_TOKENS;
    const extracted = namesFor(entry.extract ?? []);
    return {
      ...heading(entry),
      pieces: withTokens(marked[at]!, { fields: own, ranges, extracted, most }),
      moreLines,
      writer,
      cells: columns.map((name) => fieldValue(own, name)?.slice(0, MAX_VALUE) ?? null),
    };
  });
}

function originalOf({ text, record }: EntryContent): string | undefined {
  const written = record?.original || text;
  return written === stripAnsi(text) ? undefined : written.replaceAll('\x1b', '␛');
}

export function detail({ entry, markings }: { entry: Wanted; markings: Marking[] }): EntryDetail {
  const content = contentsOf([entry], SHOWN_BYTES)[0]!;
  const fields = fieldsOfEach([entry], [content])[0]!;
  const marked = withMarks([coloredPieces(content.text)], markings)[0]!;
  const extracted = namesFor(entry.extract ?? []);
  return {
    ...heading(entry),
    pieces: withTokens(marked, { fields, ranges: [], extracted, most: DETAIL_TOKENS }),
    fields: [...fields].slice(0, DETAIL_FIELDS),
    original: originalOf(content),
    template: patternOf(messagesOf(entry.layout).read(content)),
    bytes: entry.length,
    clipped: entry.length > SHOWN_BYTES,
  };
}

const mostFrequent = <T>(counts: Map<T, number>, most: number) =>
  [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, most)
    .map(([one]) => one);

/** The fields of these entries, the most frequent first. */
export function sampleFields(entries: Wanted[]): FieldSample[] {
  const contents = contentsOf(entries, SAMPLED_BYTES);
  const counts = new Map<string, number>();
  const values = new Map<string, Map<string, number>>();
  for (const [at, fields] of fieldsOfEach(entries, contents).entries()) {
    const [{ layout }, content] = [entries[at]!, contents[at]!];
    // An entry's own time, level and message are not worth a list of values.
    const whole = layout.structure === 'access' || layout.structure === 'records';
    const listed = whole ? undefined : messagesOf(layout).read(content).fields;
    for (const name of listed ? fieldsOf(stripAnsi(content.text)).keys() : [])
      if (!listed?.has(name)) fields.delete(name);
    for (const [name, value] of fields) {
      counts.set(name, (counts.get(name) ?? 0) + 1);
      const own = values.get(name) ?? new Map<string, number>();
      if (value.length <= MAX_VALUE) own.set(value, (own.get(value) ?? 0) + 1);
      values.set(name, own);
    }
  }
  return mostFrequent(counts, DETAIL_FIELDS).map((name) => ({
    name,
    values: mostFrequent(values.get(name)!, SAMPLED_VALUES),
  }));
}

/** The values of a regex's groups, in each of the entries that it matches. */
export function tryExtract({ entries, pattern }: { entries: Located[]; pattern: string }) {
  const [names, extractors] = [extractedNames(pattern), compileExtractors([pattern])];
  const texts = contentsOf(entries, SAMPLED_BYTES).map(({ text }) => stripAnsi(text));
  return stoppingRunaways(0, () => texts.map((text) => extractedFields(text, extractors)))
    .filter(({ size }) => size > 0)
    .map((fields) => names.map((name) => fields.get(name)?.slice(0, MAX_VALUE) ?? null));
}

/** The entries, whole, as they are printed or exported. */
export function format({ numbers, origins }: PackedEntries): string {
  const entries = Array.from({ length: numbers.length / PACKED_WIDTH }, (_, index) => {
    const field = (at: number) => numbers[index * PACKED_WIDTH + at]!;
    const [fd, offset, length, line, time, level] = [
      field(0),
      field(1),
      field(2),
      field(3),
      field(4),
      field(5),
    ];
    return { fd, offset, length, line, time, level, ...origins[field(6)]! };
  });
  const contents = contentsOf(entries);
  return entries
    .map((entry, at) => formatEntry({ ...entry, ...contents[at]! }, entry.style))
    .join('');
}

/** The same for entries of which some are tables' rows. */
export function formatEach({
  entries,
  styles,
}: {
  entries: Located[];
  styles: Map<string, Style>;
}) {
  const contents = contentsOf(entries);
  return entries
    .map((entry, at) => formatEntry({ ...entry, ...contents[at]! }, styles.get(entry.source)!))
    .join('');
}
