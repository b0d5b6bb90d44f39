const KEPT = 64;

/** Remembers what `make` made for recent inputs. Every task gets a fresh copy of its input. */
export function cached<Input, T>(make: (input: Input) => T): (input: Input) => T {
  const made = new Map<string, T>();
  return (input) => {
    const key = JSON.stringify(input);
    if (!made.has(key)) {
      if (made.size >= KEPT) made.clear();
      made.set(key, make(input));
    }
    return made.get(key)!;
  };
}
