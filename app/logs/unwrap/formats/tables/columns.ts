// What the columns of a table mean, by their names.
import { levelOfHttpStatus, type LogRecord } from '../../../source/source';

/** Each list is by falling trust. Names are compared in lower case, without punctuation. */
const TIME = [
  /^(?:timestamp|datetime|dateandtime|timecreated|timegenerated|eventtime|logtime)(?:utc)?$/,
  /^(?:time|date|ts|t)(?:utc)?$/,
  /time|date|stamp|created|^when$|at$/,
  /./,
];
const LEVEL = [
  /^(?:leveldisplayname|levelname|severitytext|errorseverity)$/,
  /^(?:(?:log|severity|detected)?level|severity|lvl|entrytype|ebene|niveau|nivel|livello)$/,
  /^(?:status|priority|type|keywords)$/,
];
const MESSAGE = [
  /^(?:message|msg|line|raw)$/,
  /^(?:content|log|body|text|textpayload|description)$/,
];
/** The names that an access log's fields have everywhere. */
const COMMON_NAMES: [name: string, columns: RegExp][] = [
  ['status', /^(?:scstatus|(?:http|elb|response|edgeresponse)?status(?:code)?|responsecode)$/],
  ['method', /^csmethod$/],
  ['path', /^csuri(?:stem)?$/],
  ['ip', /^cip$/],
  ['user', /^csusername$/],
  ['agent', /^csuseragent$/],
  ['referer', /^csreferer$/],
  ['bytes', /^scbytes$/],
];

const CLOCK = /\d[:.]\d\d/;
const DATE = /\d[-/.]\d\d?[-/.]\d|\p{L}{3}\.? +\d|\d[-/. ]+\p{L}{3}|^\d{8}\b/u;
const EPOCH = /^[1-4]\d{9}(?:\d{3}){0,3}(?:\.\d+)?$/;
const LEVEL_WORD =
  /^(?:trace|debug|verbose|info|notice|log|warn|err|crit|fatal|emerg|alert|audit)/i;

/** Event Viewer writes its levels in the user's language. */
const TRANSLATED: [level: string, words: RegExp][] = [
  ['fatal', /^(?:kritisch|critique|cr[ií]tico|kritiek|критический)$/i],
  ['error', /^(?:fehler|erreur|errore|fout|ошибка)$/i],
  [
    'warn',
    /^(?:warnung|avertissement|advertencia|avviso|aviso|waarschuwing|предупреждение|audit ?failure|failureaudit)$/i,
  ],
  ['info', /^(?:informa[\p{L}]+|сведения|audit ?success|successaudit)$/iu],
];
const inEnglish = (word = '') => TRANSLATED.find(([, words]) => words.test(word))?.[0] ?? word;

export const plainName = (name: string) => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
const isDate = (cell: string) => cell.length < 48 && DATE.test(cell);
const isTime = (cell: string) => isDate(cell) && /\d:\d\d|\d[T ]\d\d\.\d\d/.test(cell);
const isClock = (cell: string) => cell.length < 24 && CLOCK.test(cell) && !isDate(cell);

export class Columns {
  /** One column, or one for the date and one for the time of day. Empty if there is none. */
  readonly time: number[];
  readonly #level: number;
  readonly #message: number;
  readonly #status: number;
  /** Each field's name and column. A column may go by two names. */
  readonly #fields: [string, number][];

  /** @param rows Some rows, which tell what a column holds where its name does not. */
  constructor(
    readonly names: string[],
    rows: string[][],
  ) {
    const plain = names.map(plainName);
    const holds = (column: number, test: (cell: string) => boolean) => {
      const cells = rows.flatMap((row) => row[column]?.trim() || []);
      return cells.length > 0 && cells.filter(test).length >= cells.length * 0.8;
    };
    const find = (ranks: RegExp[], fits: (column: number, rank: number) => boolean = () => true) =>
      ranks
        .map((rank, at) => plain.findIndex((name, column) => rank.test(name) && fits(column, at)))
        .find((column) => column >= 0) ?? -1;

    const whole = find(TIME, (column, rank) =>
      holds(column, (cell) => isTime(cell) || (rank < 3 && EPOCH.test(cell))),
    );
    const halves = [
      find([/date|day|datum/], (column) => holds(column, isDate)),
      find([/time|zeit/], (column) => holds(column, isClock)),
    ];
    const named = whole >= 0 && TIME.slice(0, 2).some((rank) => rank.test(plain[whole]!));
    this.time = !named && !halves.includes(-1) ? halves : whole < 0 ? [] : [whole];
    this.#level = find(
      LEVEL,
      (column, rank) => rank < 2 || rows.some((row) => LEVEL_WORD.test(row[column] ?? '')),
    );
    this.#message = find(MESSAGE);
    const common = COMMON_NAMES.map(([name, columns]): [string, number] => [
      name,
      find([columns], (column) => column !== this.#level),
    ]);
    this.#status = common[0]![1];
    // A filter cannot name a field that has spaces or brackets in its name.
    const typable = (name: string) =>
      name
        .trim()
        .replace(/[\s(]+/g, '_')
        .replace(/\)/g, '');
    this.#fields = [
      ...common.filter(([name, column]) => column >= 0 && !names.includes(name)),
      ...names.map((name, column): [string, number] => [
        typable(name) || `column${column + 1}`,
        column,
      ]),
    ];
  }

  /** `empty` is how the table writes a cell without a value. */
  record(cells: string[], text: string, line: number, empty = ''): LogRecord {
    const fields: Record<string, string> = {};
    for (const [name, column] of this.#fields) {
      const cell = cells[column];
      if (cell && cell !== empty) fields[name] = cell;
    }
    const { method, path, status } = fields;
    const request = method && path && status ? `${method} ${path} ${status}` : undefined;
    const said = cells[this.#message] ?? request;
    const told = (column: number) => column === this.#level || this.time.includes(column);
    return {
      text,
      line,
      fields,
      message: said ?? cells.filter((cell, column) => cell && !told(column)).join(' '),
      stamp:
        this.time.length > 0
          ? this.time.map((column) => cells[column]?.trim()).join(' ')
          : undefined,
      level:
        inEnglish(cells[this.#level]?.trim()) || levelOfHttpStatus(Number(cells[this.#status])),
    };
  }
}
