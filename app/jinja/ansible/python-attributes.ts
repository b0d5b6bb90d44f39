// Ansible has no sandbox, so roles use these of Python's attributes. Each gives only plain values.
import { fail } from '../errors';
import { contains } from '../values/compare';
import { dictOf, expectDict } from '../values/dict';
import { expectCount, type Value } from '../values/model';
import { lengthOf } from '../values/sequences';
import { methodOf, takes, type Natives } from '../values/signature';
import { toText } from '../values/text';
import type { TextKinds } from './text-kinds';

const METHODS: Natives = {
  __str__: takes('', toText),
  __len__: takes('', (self) => BigInt(lengthOf(self))),
  __contains__: takes('item', contains),
  __delitem__: takes('key', (self, key) => {
    if (expectDict(self).get(key) === undefined) fail('the dict has no such key');
    expectDict(self).delete(key);
    return null;
  }),
};

const LIST_METHODS: Natives<Value[]> = {
  __setitem__: takes('index value', (self, index, value) => {
    if (self.at(expectCount(index)) === undefined) fail('the list has no such item');
    self.splice(expectCount(index), 1, value);
    return null;
  }),
};

export function pythonAttribute(value: Value, name: string, kinds: TextKinds): Value | undefined {
  if (name === '__class__') return dictOf({ __name__: kinds.className(value) });
  const own = Array.isArray(value) ? methodOf(value, LIST_METHODS, name) : undefined;
  return own ?? methodOf(value, METHODS, name);
}
