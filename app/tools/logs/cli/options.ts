import path from 'node:path';
import type { Command } from 'commander';
import { integer, repeatable } from '../../../platform/terminal/command';
import { UsageError } from '../../../platform/errors';
import type { ReadingOptions } from '../../../logs/entries/inspect';
import { levelCondition, parseQuery, regexCondition } from '../../../logs/filter/parse';
import type { Selection } from '../../../logs/filter/selector';
import {
  extractsInTime,
  withExtracts,
  type Comparison,
  type Term,
} from '../../../logs/filter/terms';
import { compileFormat } from '../../../logs/entries/time/format';
import { parseZone } from '../../../logs/entries/time/zones';
import { FORMAT_IDS, formatNamed } from '../../../logs/unwrap/formats/formats';
import { parseMoment, parseSkew } from '../moment';

/** The flags of `sysdeck logs`, as commander gives them. */
export interface Flags {
  tsField?: number;
  addFilePrefix?: boolean;
  useColors?: boolean;
  /** False with `--no-colors`. */
  colors: boolean;
  colorSeed?: string;
  highlight?: boolean;
  lineBuffering?: boolean;
  follow?: boolean;
  tz?: string[];
  year?: number;
  timeFormat?: string[];
  readAs?: string[];
  offset?: string[];
  extract?: string[];
  sort?: boolean;
  grep?: string[];
  exclude?: string[];
  query?: string[];
  level?: string;
  since?: string;
  until?: string;
  tail?: number;
  json?: boolean;
  csv?: boolean;
  count?: boolean;
  patterns?: boolean;
  stats?: boolean;
  sql?: string;
}

/** The options of every command that reads sources. */
export function addReadingOptions(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('-F, --follow', 'go on as the logs grow, rotate and appear')
    .option('--tz <[FILE=]ZONE>', 'the zone of stamps that state none (default: local)', repeatable)
    .option('--year <N>', "the year of a yearless file's first entry", integer(1970, 2199))
    .option('--offset <[FILE=]TIME>', 'mend a clock, such as db.log=-1.5s', repeatable)
    .option(
      '--time-format <[FILE=]FORMAT>',
      'a strptime format instead of the inferred one',
      repeatable,
    )
    .option(
      '--read-as <[FILE=]FORMAT>',
      `instead of the recognised format: ${FORMAT_IDS.join(', ')}`,
      repeatable,
    );
}

export interface SourceSettings extends ReadingOptions {
  /** In microseconds. */
  skew: number;
  readAs?: string;
}

/** A value of a flag that is for every file, or as `FILE=VALUE` for one. */
interface Scoped {
  file?: string;
  value: string;
}

function scoped(values: string[] = []): Scoped[] {
  return values.map((text) => {
    // A time format may have `=` in it too, but then a `%` comes first.
    const [, file, value] = /^([^%]+)=(.*)$/s.exec(text) ?? [];
    return file === undefined ? { value: text } : { file, value: value! };
  });
}

function names(file: string, source: string): boolean {
  return path.resolve(file) === path.resolve(source) || source.endsWith(path.sep + file);
}

/** The settings of each source. Making one checks every value. */
export class SettingsByFile {
  readonly #zones: Scoped[];
  readonly #formats: Scoped[];
  readonly #readAs: Scoped[];
  readonly #skews: Scoped[];

  constructor(readonly flags: Flags) {
    this.#zones = scoped(flags.tz);
    this.#formats = scoped(flags.timeFormat);
    this.#skews = scoped(flags.offset);
    this.#readAs = scoped(flags.readAs);
    for (const { value } of this.#readAs) formatNamed(value);
    for (const { value } of this.#zones) parseZone(value);
    for (const { value } of this.#formats) if (value !== 'none') compileFormat(value);
    for (const { value } of this.#skews) parseSkew(value);
  }

  /** The zone that `--since` and `--until` are in. */
  get zone(): string | undefined {
    return this.#zones.filter(({ file }) => file === undefined).at(-1)?.value;
  }

  /** Refuses a `FILE=` that names none of the sources, which is likely a typo. */
  checkAgainst(sources: string[]): void {
    for (const { file } of [...this.#zones, ...this.#formats, ...this.#skews, ...this.#readAs]) {
      if (file !== undefined && !sources.some((source) => names(file, source))) {
        throw new UsageError(`"${file}" is not one of the logs`);
      }
    }
  }

  of(source: string): SourceSettings {
    const pick = (values: Scoped[]) => {
      const own = values.filter(({ file }) => file !== undefined && names(file, source));
      return (own.at(-1) ?? values.filter(({ file }) => file === undefined).at(-1))?.value;
    };
    return {
      zone: pick(this.#zones),
      format: pick(this.#formats),
      skew: parseSkew(pick(this.#skews) ?? '0'),
      readAs: pick(this.#readAs),
      year: this.flags.year,
    };
  }
}

function levelTerm(text: string): Term {
  const [, operator, levels = ''] = /^([<>!]?=|[<>])?(.*)$/s.exec(text) ?? [];
  const comparison = (operator ?? (levels.includes(',') ? '=' : '>=')) as Comparison;
  return { ...levelCondition(comparison, levels), negated: false };
}

export function selectionOf(flags: Flags, zone: string | undefined): Selection {
  const regexes = (patterns: string[] | undefined, negated: boolean) =>
    (patterns ?? []).map((pattern): Term => ({ ...regexCondition(pattern), negated }));
  const moment = (text?: string) => (text === undefined ? undefined : parseMoment(text, zone));
  const { query = [], extract = [] } = flags;
  const printsFields = flags.json === true || flags.csv === true || flags.sql !== undefined;
  return {
    terms: [
      ...withExtracts(query.flatMap(parseQuery), extract),
      ...regexes(flags.grep, false),
      ...regexes(flags.exclude, true),
      ...(flags.level === undefined ? [] : [levelTerm(flags.level)]),
      ...extractsInTime(printsFields ? extract : []),
    ],
    since: moment(flags.since),
    until: moment(flags.until),
  };
}

export function selectsAll({ terms, since, until }: Selection): boolean {
  return terms.length === 0 && since === undefined && until === undefined;
}
