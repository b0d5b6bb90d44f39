import { fail } from '../errors';
import type { Keywords } from '../values/model';
import { toText } from '../values/text';

/**
 * Parts a lookup's term such as `user section=db file=a.ini` into its key and its options, which win
 * over those given as keywords.
 */
export function optionsOf(term: string, keywords: Keywords, names: string) {
  const options = new Map([...keywords].map(([name, value]) => [name, toText(value)]));
  const [key = '', ...written] = term.trim().split(/(?:^|\s+)(\w+)=/);
  for (let at = 0; at < written.length; at += 2)
    options.set(written[at] ?? '', written[at + 1] ?? '');
  for (const name of options.keys())
    if (!names.split(' ').includes(name)) fail(`there is no option named '${name}'`);
  return { key, options };
}
