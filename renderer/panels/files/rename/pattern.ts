import type { NameCase, PatternNames } from '../../../../app/contract/rename';
import { flagsOf } from '../shared/flags';

/** A pattern as its form holds it, with numbers as they are typed. */
export interface PatternForm extends Required<
  Pick<
    PatternNames,
    | 'rules'
    | 'ignoreCase'
    | 'literal'
    | 'keepExtension'
    | 'targets'
    | 'hidden'
    | 'sort'
    | 'reverse'
    | 'countPerFolder'
    | 'pair'
    | 'numberClashes'
  >
> {
  case: NameCase | '';
  subfolders: boolean;
  exclude: string;
  limit: '0' | '1' | '-1';
  start: string;
  step: string;
  moveDir?: string;
}

export const BLANK_RULE = { find: '', replacement: '' };

export const PATTERN_DEFAULTS: PatternForm = {
  rules: [BLANK_RULE],
  case: '',
  ignoreCase: false,
  literal: false,
  keepExtension: true,
  subfolders: false,
  targets: 'files',
  hidden: false,
  exclude: '',
  limit: '0',
  sort: 'name',
  reverse: false,
  start: '1',
  step: '1',
  countPerFolder: false,
  pair: false,
  numberClashes: false,
};

const example = (
  find: string,
  replacement: string,
  rest: Partial<PatternForm> = {},
): Partial<PatternForm> => ({
  rules: [{ find, replacement }],
  case: '',
  literal: false,
  pair: false,
  ...rest,
});

export const EXAMPLES: Record<string, Partial<PatternForm>> = {
  'Spaces to underscores': example(String.raw`\s+`, '_'),
  'Number them after their folder': example('', '{parent}-{n:3}', { countPerFolder: true }),
  'Pad numbers: 7 to 007': example(String.raw`(\d+)`, '{1:3}'),
  'Put the date first': example('^', '{date} '),
  'Photos by the time taken': example('', '{taken:YYYY-MM-DD_HH.mm.ss}', {
    pair: true,
    numberClashes: true,
  }),
  'Photos into a folder a month': example('', '{taken:YYYY/MM}/{name}', { pair: true }),
  'Music by its tags': example('', '{track:2} {artist} - {title}'),
  'Names for the web': example('', '{name|ascii|kebab}.{ext|lower}'),
};

export const FIELDS: Record<string, string> = {
  'The old name': '{name}',
  'The first group': '$1',
  'A counter': '{n:3}',
  'The folder': '{parent}',
  'The date changed': '{date}',
  'The date taken': '{taken}',
  'The time taken': '{taken:HH.mm.ss}',
  'The camera': '{camera}',
  'The artist': '{artist}',
  'The title': '{title}',
  'The track': '{track:2}',
  'A hash': '{sha256:8}',
};

export function isBlank(form: PatternForm): boolean {
  return !form.case && form.rules.every(({ find, replacement }) => !find && !replacement);
}

/** A blank form lists the files as they are, so that there is something to write a regex for. */
export function patternOf(form: PatternForm): PatternNames {
  const { subfolders, exclude, limit, start, step, ...same } = form;
  return {
    ...same,
    kind: 'pattern',
    rules: isBlank(form) ? [{ find: '', replacement: '$&' }] : form.rules,
    case: form.case || undefined,
    depth: subfolders ? 0 : 1,
    exclude: [exclude],
    limit: Number(limit),
    start: Number(start || 1),
    step: Number(step) || 1,
  };
}

export function patternFlags(form: PatternForm): string[] {
  const changed = (key: 'limit' | 'sort' | 'start' | 'step') =>
    form[key] !== PATTERN_DEFAULTS[key] && form[key];
  const rules = isBlank(form) ? [{ find: '', replacement: '$&' }] : form.rules;
  return [
    ...rules.flatMap(({ find, replacement }) =>
      find || replacement ? ['-f', find, '-r', replacement] : [],
    ),
    ...flagsOf({
      '--case': form.case,
      '-e': form.keepExtension,
      '-i': form.ignoreCase,
      '-s': form.literal,
      '-R': form.subfolders,
      '-d': form.targets === 'both',
      '-D': form.targets === 'folders',
      '-H': form.hidden,
      '-E': form.exclude,
      '-l': changed('limit'),
      '--sort': changed('sort'),
      '--reverse': form.reverse,
      '--start': changed('start'),
      '--step': changed('step'),
      '--per-folder': form.countPerFolder,
      '--pair': form.pair,
      '-F': form.numberClashes,
      '-t': form.moveDir,
    }),
  ];
}
