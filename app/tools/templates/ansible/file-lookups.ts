// The lookups that read files or the environment.
import fs from 'node:fs';
import path from 'node:path';
import { withOption } from '../../../jinja/ansible/header';
import { joinPath } from '../../../jinja/ansible/library/paths';
import { NotFound, type LookupCall, type Lookups } from '../../../jinja/ansible/lookups';
import { Variables } from '../../../jinja/ansible/variables';
import { UndefinedError } from '../../../jinja/errors';
import { Dict, expectDict } from '../../../jinja/values/dict';
import { expectString, itemsOf, Undefined, type Value } from '../../../jinja/values/model';
import { isTrue } from '../../../jinja/values/sequences';
import { binder } from '../../../jinja/values/signature';
import { strip } from '../../../jinja/values/strings';
import { toText } from '../../../jinja/values/text';
import type { Folders } from '../folders';
import { expandHome, globFiles } from './machine';
import type { Play } from './play';
import { MAGIC } from './precedence';
import { tableLookups } from './table-lookups';
import { templateVariables } from './template-variables';

const DELIMITERS = [
  'variable_start_string',
  'variable_end_string',
  'comment_start_string',
  'comment_end_string',
];
const bindTemplate = binder(
  `convert_data? template_vars? jinja2_native? ${DELIMITERS.join('? ')}?`,
);
const bindSearch = binder('files? paths? skip?');

function missing(message: string): never {
  throw new NotFound(message);
}

function namesIn(value: Value, separators: RegExp): string[] {
  return (
    itemsOf(value)?.flatMap((item) => namesIn(item, separators)) ??
    expectString(value).split(separators)
  );
}

/** The names that `first_found` tries, and whether it may find none. */
function candidatesFor({ terms, keywords }: LookupCall) {
  let [names, skips]: [string[], boolean] = [[], false];
  for (const term of terms.flatMap((one) => itemsOf(one) ?? [one])) {
    const options =
      term instanceof Dict
        ? new Map(term.entries().map(([key, value]) => [toText(key), value]))
        : keywords;
    const [files = [], paths = [], skip = false] = bindSearch([], options);
    const [inFiles, inPaths] = [namesIn(files, /[,;]/), namesIn(paths, /[,:;]/)];
    skips = isTrue(skip);
    if (inPaths.length > 0)
      names.push(...inPaths.flatMap((folder) => inFiles.map((file) => joinPath([folder, file]))));
    else if (inFiles.length > 0) names = inFiles;
    else names.push(expectString(term));
  }
  return { names, skips };
}

export function fileLookups(
  play: Play,
  folders: Folders,
  searched: (subfolder: string) => string[],
): Lookups {
  function find(name: string, subfolder: string): string | undefined {
    const [file] = folders.find(expandHome(name), searched(subfolder));
    return file;
  }

  function read(name: string, subfolder: string) {
    const file = find(name, subfolder) ?? missing(`the file '${name}' was not found`);
    return { file, text: play.files.opened(folders.read(file), file) };
  }

  function template(name: string, { keywords, variables }: LookupCall): Value {
    const [converts = true, own = new Dict(), , ...marks] = bindTemplate([], keywords);
    const source = read(name, 'templates');
    const syntax = DELIMITERS.reduce((changed, option, index) => {
      const mark = marks[index];
      return mark === undefined ? changed : withOption(changed, option, mark);
    }, variables.syntax);
    const added = new Dict([
      ...Object.entries(templateVariables(name, source.file, play.settings)),
      ...expectDict(own).entries(),
    ]);
    const definitionOf = (variable: string) => {
      const value = added.get(variable);
      return value === undefined ? variables.definitionOf(variable) : { value, origin: MAGIC };
    };
    const folder = path.dirname(source.file);
    const load = (other: string) => folders.template(other, [folder, ...searched('templates')]);
    const inner = new Variables(
      { ...variables.setting, load },
      definitionOf,
      variables.names,
      syntax,
    );
    return variables.within(name, () => inner.fromFile(source, isTrue(converts)));
  }

  return {
    ...tableLookups((name) => read(name, 'files').text),
    unvault: ({ terms }) => terms.map((term) => read(expectString(term), 'files').text),
    env({ terms, keywords }) {
      const [fallback = ''] = binder('default?')([], keywords);
      return terms.map((term) => {
        const [name = ''] = expectString(term).trim().split(/\s/);
        const value = Object.hasOwn(process.env, name) ? (process.env[name] ?? '') : fallback;
        if (value instanceof Undefined) throw new UndefinedError(`the environment has no ${name}`);
        return value;
      });
    },
    file({ terms, keywords }) {
      const [left = false, right = true] = binder('lstrip? rstrip?')([], keywords);
      return terms.map((term) => {
        const { text } = read(expectString(term), 'files');
        const started = isTrue(left) ? strip(text, 'left') : text;
        return isTrue(right) ? strip(started, 'right') : started;
      });
    },
    template: (call) => call.terms.map((term) => template(expectString(term), call)),
    first_found(call) {
      const { names, skips } = candidatesFor(call);
      for (const name of names) {
        const file = find(name, 'files');
        if (file !== undefined) return [path.resolve(file)];
      }
      return skips ? [] : missing(`none of these files was found: ${names.join(', ')}`);
    },
    fileglob: ({ terms }) =>
      terms.map(expectString).flatMap((pattern) => {
        const found = Array.from(folders.find(path.dirname(pattern), searched('files')))
          .filter((folder) => fs.statSync(folder).isDirectory())
          .map((folder) => globFiles(path.resolve(folder), path.basename(pattern)));
        return found.find((files) => files.length > 0) ?? [];
      }),
  };
}
