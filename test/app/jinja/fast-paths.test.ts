import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseJson } from '../../../app/jinja/formats/json-reader';
import { order, sorted } from '../../../app/jinja/values/compare';
import { copyValue } from '../../../app/jinja/values/dict';

test('text is sorted as by comparing it whole', () => {
  const unit = fc.constantFrom('a', 'b', '\0', '~', '\x7f', 'é', '\uffff', '😀', 'aaaaaa');
  fc.assert(
    fc.property(fc.string({ unit }), fc.array(fc.string({ unit })), (start, ends) => {
      const texts = ends.map((end) => start + end);
      expect(sorted(texts, (text) => text)).toEqual([...texts].sort(order));
    }),
  );
});

test('dicts that share their keys change apart', () => {
  const step = fc.tuple(fc.nat(3), fc.boolean(), fc.constantFrom('a', 'b', 'c', 'd'));
  fc.assert(
    fc.property(fc.array(step, { minLength: 8 }), (steps) => {
      const dicts = parseJson('[{"a": "x", "b": "y"}, {"a": "x", "b": "y"}]');
      dicts.push(...copyValue(dicts));
      const models = dicts.map((dict) => new Map(dict.entries()));
      steps.forEach(([at, adds, key], turn) => {
        for (const one of [dicts[at], models[at]]) {
          if (adds) one.set(key, String(turn));
          else one.delete(key);
        }
      });
      const copies = copyValue(dicts);
      expect(copies.map((dict) => dict.entries())).toEqual(models.map((model) => [...model]));
    }),
  );
});
