import { fail } from '../errors';
import { Duration } from './duration';
import { expectString, PyObject, type Value } from './model';
import { lookUp, methodOf, takes, type Natives } from './signature';

const FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'microsecond'];
const STAMP =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:[Tt]|[ \t]+)(\d\d?):(\d\d):(\d\d)(?:\.(\d*))?(?:[ \t]*(Z|([-+])(\d\d?)(?::(\d\d))?))?)?$/;

const DAY_MS = 86_400_000;

const digits = (value = 0, width = 2) => String(value).padStart(width, '0');

/** Python's `date` or `datetime`, as YAML and TOML files hold them. */
export class Moment extends PyObject {
  readonly typeName: 'date' | 'datetime';

  /**
   * @param parts Year, month and day; for a datetime also hour, minute, second and microsecond.
   * @param offset Minutes east of UTC, if the zone is known.
   */
  constructor(
    readonly parts: number[],
    readonly offset?: number,
  ) {
    super();
    this.typeName = parts.length > 3 ? 'datetime' : 'date';
  }

  /** The same wall clock in UTC, to the second. */
  #clock(): Date {
    const [year = 1, month = 1, day, hour = 0, minute, second] = this.parts;
    const date = new Date(0);
    date.setUTCFullYear(year, month - 1, day);
    date.setUTCHours(hour, minute ?? 0, second ?? 0);
    return date;
  }
  #zone(separator: string): string {
    if (this.offset === undefined) return '';
    const size = Math.abs(this.offset);
    return `${this.offset < 0 ? '-' : '+'}${digits(Math.floor(size / 60))}${separator}${digits(size % 60)}`;
  }
  #dayOfYear(): number {
    return (
      Math.floor(
        (this.#clock().getTime() - new Moment([this.parts[0] ?? 1, 1, 1]).rank()) / DAY_MS,
      ) + 1
    );
  }
  /** The day that decides which year and week of ISO 8601 this is in. */
  #thursday(): Moment {
    return momentAt(this.#clock().getTime() + (3 - this.weekday()) * DAY_MS);
  }
  #microseconds(): bigint {
    const milliseconds = this.#clock().getTime() - (this.offset ?? 0) * 60_000;
    return BigInt(milliseconds) * 1000n + BigInt(this.parts[6] ?? 0);
  }
  /** Seconds since 1970. Without a zone, the time is local. */
  timestamp(): number {
    const local = () =>
      new Date(this.format('%FT%T')).getTime() / 1000 + (this.parts[6] ?? 0) / 1e6;
    return this.offset === undefined ? local() : Number(this.#microseconds()) / 1e6;
  }
  override add(other: Value, sign: 1 | -1) {
    if (!(other instanceof Moment) || sign > 0 || other.typeName !== this.typeName)
      return undefined;
    if ((other.offset === undefined) !== (this.offset === undefined)) return undefined;
    return new Duration(this.#microseconds() - other.#microseconds());
  }
  /** From 0 for Monday. */
  weekday(): number {
    return (this.#clock().getUTCDay() + 6) % 7;
  }
  exists(): boolean {
    return this.#clock().toISOString().slice(0, 19) === this.format('%FT%T');
  }
  iso(separator = 'T'): string {
    if (this.typeName === 'date') return this.format('%F');
    const time = this.format(this.parts[6] ? '%T.%f' : '%T');
    return this.format('%F') + separator + time + this.#zone(':');
  }
  override format(pattern: string): string {
    const [year, month, day, hour = 0, minute, second, micro] = this.parts;
    const named = (options: Intl.DateTimeFormatOptions) =>
      this.#clock().toLocaleString('en', { timeZone: 'UTC', ...options });
    const codes: Record<string, () => string> = {
      Y: () => digits(year, 4),
      y: () => digits(year, 4).slice(2),
      m: () => digits(month),
      d: () => digits(day),
      e: () => String(day).padStart(2),
      H: () => digits(hour),
      I: () => digits(hour % 12 || 12),
      p: () => (hour < 12 ? 'AM' : 'PM'),
      M: () => digits(minute),
      S: () => digits(second),
      f: () => digits(micro, 6),
      z: () => this.#zone(''),
      F: () => this.format('%Y-%m-%d'),
      T: () => this.format('%H:%M:%S'),
      a: () => named({ weekday: 'short' }),
      A: () => named({ weekday: 'long' }),
      b: () => named({ month: 'short' }),
      B: () => named({ month: 'long' }),
      h: () => this.format('%b'),
      C: () => digits(year, 4).slice(0, 2),
      k: () => String(hour).padStart(2),
      l: () => String(hour % 12 || 12).padStart(2),
      j: () => digits(this.#dayOfYear(), 3),
      u: () => String(this.weekday() + 1),
      w: () => String((this.weekday() + 1) % 7),
      U: () => digits(Math.floor((this.#dayOfYear() + 6 - ((this.weekday() + 1) % 7)) / 7)),
      W: () => digits(Math.floor((this.#dayOfYear() + 6 - this.weekday()) / 7)),
      V: () => digits(Math.ceil(this.#thursday().#dayOfYear() / 7)),
      G: () => this.#thursday().format('%Y'),
      // The C library takes the clock for local time, whatever its zone.
      s: () => String(Math.floor(new Moment(this.parts).timestamp())),
      Z: () => (this.offset === undefined ? '' : `UTC${this.offset ? this.#zone(':') : ''}`),
      c: () => this.format('%a %b %e %T %Y'),
      D: () => this.format('%m/%d/%y'),
      x: () => this.format('%D'),
      X: () => this.format('%T'),
      R: () => this.format('%H:%M'),
      n: () => '\n',
      t: () => '\t',
      '%': () => '%',
    };
    return pattern.replace(/%(?:-(?=[dejmHIMS]))?(.)/gs, (whole, code: string) => {
      const text = lookUp(codes, code)?.() ?? fail(`the date format ${whole} is not available`);
      return whole.startsWith('%-') ? String(Number(text)) : text;
    });
  }
  override text() {
    return this.iso(' ');
  }
  override repr() {
    const parts = [...this.parts];
    while (parts.length > 5 && parts.at(-1) === 0) parts.pop();
    return `datetime.${this.typeName}(${parts.join(', ')}${zoneRepr(this.offset)})`;
  }
  override attribute(name: string) {
    const part = this.parts[FIELDS.indexOf(name)];
    return part === undefined ? methodOf<Moment>(this, METHODS, name) : BigInt(part);
  }
  override rank() {
    return this.#clock().getTime() - (this.offset ?? 0) * 60_000 + (this.parts[6] ?? 0) / 1000;
  }
  override identity() {
    return `${this.typeName} ${this.offset === undefined ? 'local' : 'zoned'} ${this.rank()}`;
  }
}

/** The datetime that a clock `offset` minutes east of UTC shows, with no zone of its own. */
export function momentAt(milliseconds: number, offset = 0): Moment {
  const clock = new Date(milliseconds + offset * 60_000);
  if (Number.isNaN(clock.getTime())) fail('the time is out of range');
  const day = [clock.getUTCFullYear(), clock.getUTCMonth() + 1, clock.getUTCDate()];
  const time = [clock.getUTCHours(), clock.getUTCMinutes(), clock.getUTCSeconds()];
  return new Moment([...day, ...time, clock.getUTCMilliseconds() * 1000]);
}

function zoneRepr(offset?: number): string {
  if (offset === undefined) return '';
  if (offset === 0) return ', tzinfo=datetime.timezone.utc';
  const span = offset < 0 ? `days=-1, seconds=${86_400 + offset * 60}` : `seconds=${offset * 60}`;
  return `, tzinfo=datetime.timezone(datetime.timedelta(${span}))`;
}

const METHODS: Natives<Moment> = {
  isoformat: takes('sep?', (self, separator = 'T') => self.iso(expectString(separator))),
  strftime: takes('format', (self, pattern) => self.format(expectString(pattern))),
  weekday: takes('', (self) => BigInt(self.weekday())),
  isoweekday: takes('', (self) => BigInt(self.weekday() + 1)),
  timestamp: takes('', (self) => self.timestamp()),
  date: takes('', (self) => new Moment(self.parts.slice(0, 3))),
};

/** Reads a YAML 1.1 timestamp; undefined for text of another shape. */
export function parseMoment(text: string): Moment | undefined {
  const match = STAMP.exec(text);
  if (!match || (!match[4] && text.length !== 10)) return undefined;
  const [fraction = '', zone, sign, hours = '0', minutes = '0'] = match.slice(7) as (
    string | undefined
  )[];
  const parts = match[4]
    ? [...match.slice(1, 7), fraction.padEnd(6, '0').slice(0, 6)]
    : match.slice(1, 4);
  const offset = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1);
  const moment = new Moment(parts.map(Number), zone ? offset : undefined);
  return moment.exists() ? moment : fail(`${text} is not a date that exists`);
}
