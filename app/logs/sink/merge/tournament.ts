/**
 * Keeps the cursor with the lowest key on top, as the winner of a knock-out tree. Of equal keys, the
 * cursor with the lower number wins. A cursor takes part from `add` until `removeTop`.
 */
export class Tournament {
  readonly keys: Float64Array;
  /** The winner at each node. Node 1 is the final, and the cursors are the leaves. */
  readonly #winners: Int32Array;
  readonly #leaves: number;
  size = 0;

  /** @param tieBreak Decides between cursors with equal keys before their numbers do. */
  constructor(
    cursors: number,
    private readonly tieBreak?: (a: number, b: number) => number,
  ) {
    const leaves = (this.#leaves = 2 ** Math.ceil(Math.log2(Math.max(cursors, 1))));
    this.keys = new Float64Array(leaves).fill(Infinity);
    const winners = (this.#winners = new Int32Array(2 * leaves));
    for (let node = 2 * leaves - 1; node > 0; node--)
      winners[node] = node >= leaves ? node - leaves : winners[2 * node]!;
  }

  get top(): number {
    return this.#winners[1]!;
  }

  /** Adds a cursor whose key is set. */
  add(cursor: number): void {
    this.size++;
    this.#replay(cursor);
  }

  /** Call after the top cursor's key has changed. */
  settle(): void {
    this.#replay(this.top);
  }

  removeTop(): void {
    this.size--;
    this.keys[this.top] = Infinity;
    this.settle();
  }

  #replay(cursor: number): void {
    const { keys, tieBreak } = this;
    const winners = this.#winners;
    let winner = cursor;
    for (let node = cursor + this.#leaves; node > 1; node >>= 1) {
      const rival = winners[node ^ 1]!;
      const key = keys[winner]!;
      const rivalKey = keys[rival]!;
      // Arithmetic instead of a branch: which cursor is next cannot be predicted.
      let beaten = +(rivalKey < key);
      if (rivalKey === key) beaten = +((tieBreak?.(rival, winner) || rival - winner) < 0);
      winner ^= (winner ^ rival) & -beaten;
      winners[node >> 1] = winner;
    }
  }
}
