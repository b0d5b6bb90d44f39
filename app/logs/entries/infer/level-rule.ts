import { valueFinder } from '../keys';
import type { KeyPlace, Layout, LevelRule } from '../layout';
import { DEBUG, ERROR, FATAL, INFO, isCommonStatus, WARN } from '../level-names';
import { levelReader } from '../levels';
import { StampReader } from '../stamps';

/** By falling trust. */
const LEVEL_KEYS = [
  ...['level_name', 'levelname', 'level', 'log.level', 'severity', 'lvl', 'loglevel', 'log_level'],
  ...['logLevel', 'LogLevel', 'Level', '@level', '@l', 'severityText', 'severity_text', 'Severity'],
  ...['error_severity', 'PRIORITY', 'priority', 'levelno', 'severityNumber', 'lv', 'L', 's'],
  ...['status', 'status_code', 'statusCode', 'DownstreamStatus'],
];
/** Other spellings, which are tried after those. */
const LEVEL_LIKE_KEY = /(?<=")[\w.@-]{0,16}(?:level|severity)(?:_?name)?(?="\s*:\s*"[a-z]{3})/gi;

/** The share of lines that must have a level's key. Serilog leaves `@l` out for information. */
const KEY_SHARE = 0.5;
const SERILOG_SHARE = 0.01;
/** The share of lines that must have a letter, or a status, in one field for it to be their level. */
const LETTER_SHARE = 0.9;
const STATUS_SHARE = 0.8;
const LETTER_FIELDS = ['first', 0, 1, 2] as const;
const STATUS_FIELDS = 24;

const outerKey = (key: string): KeyPlace => ({ kind: 'json', key, depth: 1 });
/** JSON whose levels its own lines cannot explain: Serilog's CLEF, and Nextcloud's. */
const KNOWN_KEYS: [marks: RegExp, rule: LevelRule][] = [
  [/^(?=.*"@t"\s*:).*"@mt?"\s*:/, { kind: 'key', place: outerKey('@l'), absent: INFO }],
  [
    /^\{\s*"reqId"\s*:[^,]*,\s*"level"\s*:\s*[0-4]\s*,/,
    { kind: 'key', place: outerKey('level'), scale: [DEBUG, INFO, WARN, ERROR, FATAL] },
  ],
];

const LEVEL_AFTER_STAMP = /^\W*[\d\s:.,TZ/+-]+\W*[A-Z]{4,7}\b/;
/** A process id, perhaps with its role, then the stamp and a mark. */
const MARKED_LINE = /^(?:\d+:[MSCX]|\[\d+\]) \d+ \w{3} [\d :.]+ [-.*#] /;
const HTTP_METHOD = /\b(?:GET|POST|PUT|HEAD|DELETE|PATCH|OPTIONS|CONNECT)\b/;
const ACCESS_LINE = /\] "[^"]*" \d{3} |HTTP\/[\d.]+"? \d{3}\b/;

/** A line, and where its stamp is. */
interface Stamped {
  line: Buffer;
  start: number;
  end: number;
}

function mostly(lines: string[], pattern: RegExp): boolean {
  return lines.filter((line) => pattern.test(line)).length * 2 > lines.length;
}

export function structureOf(lines: string[], keyed: KeyPlace | undefined): Layout['structure'] {
  if (keyed) return keyed.kind;
  if (mostly(lines, /^\{\s*".*\}\s*$/)) return 'json';
  return mostly(lines, ACCESS_LINE) ? 'access' : 'text';
}

function levelsBy(rule: LevelRule, lines: Stamped[]): number[] {
  const read = levelReader(rule);
  return lines.map(({ line, start, end }) => read(line, 0, start, end, line.length));
}

/** The share of lines that a rule gives a level. */
function shareOf(rule: LevelRule, lines: Stamped[]): number {
  return levelsBy(rule, lines).filter(Boolean).length / lines.length;
}

function levelKeysIn(text: string, json: boolean): KeyPlace[] {
  if (json) {
    const listed = LEVEL_KEYS.filter((key) => text.includes(`"${key}"`));
    const keys = new Set([...listed, ...(text.match(LEVEL_LIKE_KEY) ?? [])]);
    return [...keys].flatMap((key) => [1, 2].map((depth) => ({ kind: 'json', key, depth })));
  }
  // In text, short and general keys are too easily something else.
  return LEVEL_KEYS.filter(
    (key) => key.length > 2 && !/status|priority/i.test(key) && text.includes(`${key}=`),
  ).map((key) => ({ kind: 'logfmt', key }));
}

function keyRule(lines: Stamped[], places: KeyPlace[]): LevelRule | undefined {
  const place = places.find((place) => {
    const find = valueFinder(place);
    const present = lines.filter(({ line }) => find(line, 0, line.length) >= 0).length;
    const needed = lines.length * (place.key === '@l' ? SERILOG_SHARE : KEY_SHARE);
    return present >= needed && shareOf({ kind: 'key', place }, lines) > 0;
  });
  return place && { kind: 'key', place };
}

function letterRule(lines: Stamped[], wordShare: number): LevelRule | undefined {
  return LETTER_FIELDS.map((field) => ({ kind: 'letter' as const, field })).find((rule) => {
    const share = shareOf(rule, lines);
    if (share < LETTER_SHARE || share <= wordShare) return false;
    // A column of nothing but F or A is a container runtime's tag or a DNS type, not a disaster.
    return rule.field === 'first' || levelsBy(rule, lines).some((level) => level && level < FATAL);
  });
}

/** The first field after the stamp that keeps holding an HTTP status. */
function statusRule(lines: Stamped[]): LevelRule | undefined {
  const rows = lines.map(({ line, end }) =>
    line.toString('latin1', end).split(/[ \t]+/, STATUS_FIELDS + 1),
  );
  for (let field = 0; field < STATUS_FIELDS; field++) {
    const values = rows.map((row) => row[field + 1]?.trimEnd().replace(/^[a-z_]+[:=/]/i, '') ?? '');
    const statuses = values.filter(isCommonStatus);
    if (statuses.length >= lines.length * STATUS_SHARE) return { kind: 'status-field', field };
  }
  return undefined;
}

/** The most specific rule that these first lines of entries bear out. */
export function chooseLevelRule(
  firstLines: Buffer[],
  { stamps, structure }: Pick<Layout, 'stamps' | 'structure'>,
): LevelRule {
  const reader = new StampReader(stamps, () => 0);
  const lines = firstLines.map((line) => {
    const end = reader.read(line, 0, line.length)?.end ?? 0;
    return { line, start: Math.max(reader.start, 0), end };
  });
  const texts = firstLines.map((line) => line.toString());
  const words: LevelRule = { kind: 'words' };
  const wordShare = shareOf(words, lines);
  const mostlyWorded = wordShare > 0.5;

  if (mostly(texts, MARKED_LINE)) return { kind: 'mark' };
  // A level that a text line states itself outranks one quoted in its message.
  const isText = structure === 'text' || structure === 'access';
  if (isText && mostlyWorded && mostly(texts, LEVEL_AFTER_STAMP)) return words;
  const known = structure === 'json' && KNOWN_KEYS.find(([marks]) => mostly(texts, marks));
  if (known) return known[1];
  const keyed = keyRule(lines, levelKeysIn(texts.join('\n'), structure === 'json'));
  if (keyed) return keyed;
  if (structure === 'access') return { kind: 'status' };
  if (stamps.length === 0) return words;
  const requests = !mostlyWorded && mostly(texts, HTTP_METHOD);
  return letterRule(lines, wordShare) ?? (requests ? statusRule(lines) : undefined) ?? words;
}
