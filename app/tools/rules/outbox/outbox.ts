import type { Delivery } from './delivery';

/** For each rule and state, so that one dead receiver holds up no other rule or action. */
const MAX_DELIVERIES = 5000;
const MAX_BYTES = 4 * 2 ** 20;
export const OUTBOX_LIMIT = '5,000 alerts or 4 MiB';

type State = Delivery['state'];

/** The deliveries in the order that they came, each with its size as JSON. */
interface Group {
  sizes: Map<Delivery, number>;
  bytes: number;
}

/** Every action that is not done yet. It holds them; the rules' dispatchers carry them out. */
export class Outbox {
  readonly #groups = new Map<string, Group>();

  constructor(
    stored: Delivery[],
    private readonly onChange: () => void,
  ) {
    for (const delivery of stored) this.#insert(delivery);
  }

  get all(): Delivery[] {
    return [...this.#groups.values()].flatMap(({ sizes }) => [...sizes.keys()]);
  }

  /** The oldest first. */
  of(rule: string, state: State): Delivery[] {
    return [...this.#group({ rule, state }).sizes.keys()];
  }

  count(rule: string, state: State): number {
    return this.#group({ rule, state }).sizes.size;
  }

  isFull(rule: string, state: State): boolean {
    const { sizes, bytes } = this.#group({ rule, state });
    return sizes.size >= MAX_DELIVERIES || bytes >= MAX_BYTES;
  }

  has(delivery: Delivery): boolean {
    return this.#group(delivery).sizes.has(delivery);
  }

  add(delivery: Delivery): void {
    this.#insert(delivery);
    this.onChange();
  }

  remove(delivery: Delivery): void {
    const group = this.#group(delivery);
    group.bytes -= group.sizes.get(delivery) ?? 0;
    if (group.sizes.delete(delivery)) this.onChange();
  }

  /** It keeps its place unless its rule or state changes. One that was removed stays removed. */
  update(delivery: Delivery, change: Partial<Delivery>): void {
    const moves = this.has(delivery) && (change.rule !== undefined || change.state !== undefined);
    if (moves) this.remove(delivery);
    Object.assign(delivery, change);
    if (moves) this.#insert(delivery);
    this.onChange();
  }

  /** Returns how many older failures had to make room. */
  fail(delivery: Delivery, error: string): number {
    let evicted = 0;
    for (const oldest of this.#group({ rule: delivery.rule, state: 'failed' }).sizes.keys()) {
      if (!this.isFull(delivery.rule, 'failed')) break;
      this.remove(oldest);
      evicted++;
    }
    this.update(delivery, { state: 'failed', since: Date.now(), error, notBefore: undefined });
    return evicted;
  }

  #insert(delivery: Delivery): void {
    const group = this.#group(delivery);
    const size = Buffer.byteLength(JSON.stringify(delivery));
    group.sizes.set(delivery, size);
    group.bytes += size;
  }

  #group({ rule, state }: Pick<Delivery, 'rule' | 'state'>): Group {
    const key = `${state} ${rule}`;
    const group = this.#groups.get(key) ?? { sizes: new Map<Delivery, number>(), bytes: 0 };
    this.#groups.set(key, group);
    return group;
  }
}
