import { fail } from '../errors';
import { checkLimit } from '../limits';
import { buildDict } from '../values/collection-methods';
import type { Dict } from '../values/dict';
import {
  Callable,
  expectCount,
  expectInt,
  Markup,
  PyObject,
  Range,
  Tuple,
  type Value,
} from '../values/model';
import { isTrue } from '../values/sequences';
import { functionsOf, methodOf, takes, type Natives } from '../values/signature';
import { capitalize } from '../values/strings';

/** The one object whose fields a template can set, which carries values out of a loop. */
export class Namespace extends PyObject {
  readonly typeName = 'Namespace';

  constructor(readonly fields: Dict) {
    super();
  }

  override attribute(name: string) {
    return this.fields.get(name);
  }
  override repr(inner: (value: Value) => string) {
    return `<Namespace ${inner(this.fields)}>`;
  }
}

class Cycler extends PyObject {
  readonly typeName = 'cycler';
  position = 0;

  constructor(readonly items: Value[]) {
    super();
  }

  override attribute(name: string): Value | undefined {
    if (name === 'current') return this.items[this.position];
    if (name === 'items') return new Tuple(this.items);
    return name === 'pos' ? BigInt(this.position) : methodOf<Cycler>(this, CYCLER_METHODS, name);
  }
}

const CYCLER_METHODS: Natives<Cycler> = {
  next: takes('', (self) => {
    const current = self.items[self.position] ?? null;
    self.position = (self.position + 1) % self.items.length;
    return current;
  }),
  reset: takes('', (self) => {
    self.position = 0;
    return null;
  }),
};

const FILLER = 'lorem ipsum dolor sit amet elit sed tempor ut labore et magna aliqua enim'.split(
  ' ',
);

export function randomBelow(limit: number): number {
  return Math.floor(Math.random() * limit);
}

function fillerParagraph(fewest: number, most: number): string {
  const length = fewest + randomBelow(most - fewest);
  const words = Array.from({ length }, () => FILLER[randomBelow(FILLER.length)]);
  return `${capitalize(words.join(' '))}.`;
}

export const GLOBALS = new Map(
  functionsOf({
    dict: (_, args, keywords) => buildDict(args, keywords),
    namespace: (_, args, keywords) => new Namespace(buildDict(args, keywords)),
    cycler: (_, items) => (items.length > 0 ? new Cycler(items) : fail('nothing to cycle')),
    range: takes('start stop? step?', (_, first, second?: Value, stride = 1n) => {
      const step = expectInt(stride) || fail('the step of a range cannot be zero');
      return second === undefined
        ? new Range(0n, expectInt(first), step)
        : new Range(expectInt(first), expectInt(second), step);
    }),
    joiner: takes('sep?', (_, separator = ', ') => {
      let calls = 0;
      return new Callable('joiner', () => (calls++ === 0 ? '' : separator));
    }),
    lipsum: takes('n? html? min? max?', (_, count = 5n, html = true, min = 20n, max = 100n) => {
      const [length, fewest, most] = [expectCount(count), expectCount(min), expectCount(max)];
      checkLimit('items', length * Math.max(fewest, most, 1));
      const paragraphs = Array.from({ length }, () => fillerParagraph(fewest, most));
      if (!isTrue(html)) return paragraphs.join('\n\n');
      return new Markup(paragraphs.map((text) => `<p>${text}</p>`).join('\n'));
    }),
  }),
);
