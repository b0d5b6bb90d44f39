// What `--ansible` adds to the filters and tests that every template has.
import { FILTERS as COMMON_FILTERS, TESTS as COMMON_TESTS } from '../../library';
import { takes, type Native, type Natives } from '../../values/signature';
import { toText } from '../../values/text';
import { TEXT_FILTERS, unrolled } from '../printing';
import type { TextKinds } from '../text-kinds';
import { ADDRESS_FILTERS, ADDRESS_TESTS } from './address-filters';
import { COLLECTION_FILTERS } from './collections';
import { DATA_FILTERS } from './data';
import { DATE_FILTERS } from './dates';
import { NUMBER_FILTERS } from './numbers';
import { PATH_FILTERS } from './paths';
import { RANDOM_FILTERS } from './random';
import { SECRET_FILTERS } from './secrets';
import { ANSIBLE_TESTS } from './tests';
import { URL_FILTERS, URL_TESTS } from './urls';

const BUILT_IN = ['', 'ansible.builtin.', 'ansible.legacy.'];
const UTILS = ['', 'ansible.utils.', 'ansible.netcommon.'];

function named(prefixes: string[], natives: Natives): Natives {
  const all: Natives = {};
  for (const [name, native] of Object.entries(natives)) {
    const eager: Native = (self, args, keywords, runtime) =>
      unrolled(native(self, args, keywords, runtime));
    for (const prefix of prefixes) all[prefix + name] = eager;
  }
  return all;
}

/** Every filter and test by each of its names. `machine` has those that look at files or the environment. */
export function libraryFor(kinds: TextKinds, machine: Record<'filters' | 'tests', Natives>) {
  const filters = named(BUILT_IN, {
    ...COMMON_FILTERS,
    ...COLLECTION_FILTERS,
    ...DATA_FILTERS,
    ...DATE_FILTERS,
    ...NUMBER_FILTERS,
    ...PATH_FILTERS,
    ...RANDOM_FILTERS,
    ...SECRET_FILTERS,
    ...URL_FILTERS,
    ...machine.filters,
    type_debug: takes('', (value) => kinds.className(value)),
  });
  for (const name of TEXT_FILTERS) {
    const plain = filters[name];
    filters[name] = (...call) => kinds.mark(toText(plain?.(...call) ?? ''), 'kept');
  }
  const tests = named(BUILT_IN, {
    ...COMMON_TESTS,
    ...ANSIBLE_TESTS,
    ...URL_TESTS,
    ...machine.tests,
    vault_encrypted: takes('', (value) => kinds.is(value, 'vaulted')),
  });
  return {
    filters: Object.assign(filters, named(UTILS, ADDRESS_FILTERS)),
    tests: Object.assign(tests, named(['ansible.utils.'], ADDRESS_TESTS)),
  };
}
