/** What a body, or one branch of an `if` in it, has done with variables so far. */
export class Names {
  readonly mentioned = new Set<string>();
  /** Set before anything had read them, here or further out. */
  readonly hidden = new Set<string>();
  /** Hidden only in Jinja2 before 3.1.5. */
  readonly disputed = new Set<string>();
  readonly #assigned = new Set<string>();

  constructor(readonly outer?: Names) {}

  knows(name: string): boolean {
    return this.mentioned.has(name) || (this.outer?.knows(name) ?? false);
  }

  assign(name: string): void {
    if (!this.knows(name)) this.hidden.add(name);
    this.mentioned.add(name);
    this.#assigned.add(name);
  }

  /** Takes in the branches of an `if`. All its `elif`s count as one. */
  join(first: Names, middle: Names, last: Names): void {
    for (const name of [...last.hidden, ...last.disputed]) {
      if (first.#assigned.has(name) && middle.#assigned.has(name)) this.disputed.add(name);
    }
    for (const branch of [first, middle, last]) {
      for (const name of branch.mentioned) this.mentioned.add(name);
      for (const name of branch.#assigned) this.#assigned.add(name);
    }
  }
}
