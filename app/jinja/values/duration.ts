import { PyObject, type Value } from './model';
import { methodOf, takes, type Natives } from './signature';

const DAY = 86_400_000_000n;

/** Python's `timedelta`: the difference of two dates. */
export class Duration extends PyObject {
  readonly typeName = 'timedelta';

  constructor(readonly microseconds: bigint) {
    super();
  }

  /** Only the days can be negative. */
  #fields() {
    const rest = ((this.microseconds % DAY) + DAY) % DAY;
    const days = (this.microseconds - rest) / DAY;
    return { days, seconds: rest / 1_000_000n, microseconds: rest % 1_000_000n };
  }

  override text() {
    const { days, seconds, microseconds } = this.#fields();
    const two = (value: bigint) => String(value % 60n).padStart(2, '0');
    const start = days === 0n ? '' : `${days} day${days * days === 1n ? '' : 's'}, `;
    const fraction = microseconds === 0n ? '' : `.${String(microseconds).padStart(6, '0')}`;
    return `${start}${seconds / 3600n}:${two(seconds / 60n)}:${two(seconds)}${fraction}`;
  }
  override repr() {
    const given = Object.entries(this.#fields()).filter(([, amount]) => amount !== 0n);
    return `datetime.timedelta(${given.map((field) => field.join('=')).join(', ') || '0'})`;
  }
  override attribute(name: string): Value | undefined {
    const isField = name === 'days' || name === 'seconds' || name === 'microseconds';
    return isField ? this.#fields()[name] : methodOf<Duration>(this, METHODS, name);
  }
  override add(other: Value, sign: 1 | -1) {
    if (!(other instanceof Duration)) return undefined;
    return new Duration(this.microseconds + BigInt(sign) * other.microseconds);
  }
  override rank() {
    return Number(this.microseconds);
  }
  override identity() {
    return `timedelta ${this.microseconds}`;
  }
}

const METHODS: Natives<Duration> = {
  total_seconds: takes('', (self) => Number(self.microseconds) / 1e6),
};
