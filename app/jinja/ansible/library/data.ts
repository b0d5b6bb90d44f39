import { fail } from '../../errors';
import { parseYaml, parseYamlDocuments } from '../../formats/yaml-reader';
import { ANSIBLE_FILTERS, yamlFilter } from '../../library/ansible-filters';
import { REGEX_FILTERS } from '../../library/regex-filters';
import { stringOf, type Value } from '../../values/model';
import {
  NO_KEYWORDS,
  takes,
  takesRuntime,
  type Native,
  type Natives,
} from '../../values/signature';
import { repr, toText } from '../../values/text';

/** Leaves out the options that change nothing here, where every vault is open already. */
function jsonFilter(name: string): Native {
  return (value, args, given, runtime) => {
    const keywords = new Map(given);
    for (const option of ['vault_to_text', 'preprocess_unsafe']) keywords.delete(option);
    return ANSIBLE_FILTERS[name]?.(value, args, keywords, runtime) ?? null;
  };
}

const ifText = (read: (text: string) => Value) =>
  takes('', (value) => {
    const text = stringOf(value);
    return text === undefined ? value : read(text);
  });

export const DATA_FILTERS: Natives = {
  to_json: jsonFilter('to_json'),
  to_nice_json: jsonFilter('to_nice_json'),
  to_yaml: yamlFilter({ indent: 2n, flow: null }, true),
  to_nice_yaml: yamlFilter({ indent: 4n, flow: false }, true),
  from_yaml: ifText(parseYaml),
  from_yaml_all: ifText(parseYamlDocuments),
  bool: (value, ...rest) =>
    value === null ? null : (ANSIBLE_FILTERS.bool?.(value, ...rest) ?? null),
  regex_escape: takesRuntime('re_type?', (runtime, value, type = 'python') => {
    if (type === 'posix_basic') return toText(value).replace(/[\].[^$*\\]/g, '\\$&');
    if (type !== 'python') fail(`re_type is 'python' or 'posix_basic', not ${repr(type)}`);
    return REGEX_FILTERS.regex_escape?.(value, [], NO_KEYWORDS, runtime) ?? null;
  }),
};
