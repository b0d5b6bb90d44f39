import type { Natives } from '../values/signature';
import { ANSIBLE_COLLECTION_FILTERS } from './ansible-collections';
import { ANSIBLE_FILTERS } from './ansible-filters';
import { ANSIBLE_TESTS } from './ansible-tests';
import { HTML_FILTERS } from './html-filters';
import { LIST_FILTERS } from './list-filters';
import { NUMBER_FILTERS } from './number-filters';
import { REGEX_FILTERS, REGEX_TESTS } from './regex-filters';
import { JINJA_TESTS } from './tests';
import { TEXT_FILTERS } from './text-filters';

export { GLOBALS } from './globals';

export const FILTERS: Natives = {
  ...TEXT_FILTERS,
  ...NUMBER_FILTERS,
  ...LIST_FILTERS,
  ...HTML_FILTERS,
  ...REGEX_FILTERS,
  ...ANSIBLE_FILTERS,
  ...ANSIBLE_COLLECTION_FILTERS,
};

export const TESTS: Natives = { ...JINJA_TESTS, ...REGEX_TESTS, ...ANSIBLE_TESTS };
