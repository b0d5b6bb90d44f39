import { fail } from '../errors';
import { prettyPrint } from '../formats/pretty-print';
import { wrapLine } from '../formats/wrap';
import { calculate } from '../values/arithmetic';
import { Dict } from '../values/dict';
import {
  expectCount,
  expectString,
  Markup,
  stringOf,
  Tuple,
  Undefined,
  type Runtime,
  type Value,
} from '../values/model';
import { percentFormat } from '../values/percent-format';
import { isTrue, lengthOf } from '../values/sequences';
import { takes, takesRuntime, type Natives } from '../values/signature';
import {
  capitalize,
  center,
  joinText,
  lazyRegex,
  repeat,
  replaceText,
  sliceText,
  SPACE,
  splitLines,
  strip,
  WORD,
} from '../values/strings';
import { like, toHtml, toText } from '../values/text';

const TITLE_WORD = new RegExp(`([^-${SPACE}({[<])([^-${SPACE}({[<]*)`, 'gu');
const WORDS = lazyRegex(`[${WORD}]+`, 'gu');

/** A filter from text to text, which keeps Markup what it is. */
function onText(parameters: string, change: (text: string, ...args: Value[]) => string) {
  return takes(parameters, (value, ...args) => like(value, change(toText(value), ...args)));
}

function indent(value: Value, width: Value = 4n, first: Value = false, blank: Value = false) {
  const margin = stringOf(width) ?? repeat(' ', expectCount(width));
  const lines = splitLines(`${expectString(value)}\n`).map((line, index) => {
    const wanted = index === 0 ? isTrue(first) : line !== '' || isTrue(blank);
    return wanted ? margin + line : line;
  });
  return like(value, joinText(lines, '\n'));
}

function truncate(value: Value, ...[length = 255n, cutWords, end = '...', leeway]: Optional) {
  const room = expectCount(length) - lengthOf(end);
  const spare = expectCount(leeway ?? 5n);
  if (room < 0 || spare < 0) fail('the length must hold the ending, and the leeway be 0 or more');
  if (lengthOf(value) <= expectCount(length) + spare) return value;
  const head = sliceText(expectString(value), 0, room);
  const cut = isTrue(cutWords ?? false) ? -1 : head.lastIndexOf(' ');
  return calculate('+', like(value, cut < 0 ? head : head.slice(0, cut)), end);
}

function replace(runtime: Runtime, value: Value, old: Value, by: Value, count: Value = null) {
  const html = runtime.autoescape && [value, old, by].some((part) => part instanceof Markup);
  const text = html ? toHtml : toText;
  const result = replaceText(text(value), text(old), text(by), expectCount(count ?? -1n));
  return html ? new Markup(result) : result;
}

function wordWrap(
  value: Value,
  ...[width = 79n, breakWords = true, glue, atHyphens = true]: Optional
) {
  const options = {
    width: expectCount(width),
    breakWords: isTrue(breakWords),
    atHyphens: isTrue(atHyphens),
  };
  const newline = expectString(glue ?? '\n');
  const lines = splitLines(expectString(value)).map((line) => wrapLine(line, options));
  return joinText(
    lines.map((parts) => joinText(parts, newline)),
    newline,
  );
}

type Optional = (Value | undefined)[];

const fallback = takes('default_value? boolean?', (value, other = '', ifFalse = false) => {
  return value instanceof Undefined || (isTrue(ifFalse) && !isTrue(value)) ? other : value;
});

export const TEXT_FILTERS: Natives = {
  default: fallback,
  d: fallback,
  string: onText('', (text) => text),
  upper: onText('', (text) => text.toUpperCase()),
  lower: onText('', (text) => text.toLowerCase()),
  capitalize: onText('', capitalize),
  center: onText('width?', (text, width = 80n) => center(text, expectCount(width))),
  trim: onText('chars?', (text, chars = null) =>
    strip(text, 'both', chars === null ? undefined : expectString(chars)),
  ),
  title: takes('', (value) =>
    toText(value).replace(TITLE_WORD, (_, first: string, rest: string) => {
      return first.toUpperCase() + rest.toLowerCase();
    }),
  ),
  format: (value, args, keywords) => {
    if (args.length > 0 && keywords.size > 0) fail('give positional or named values, not both');
    const values = keywords.size > 0 ? new Dict(keywords) : new Tuple(args);
    return percentFormat(like(value, toText(value)), values);
  },
  indent: takes('width? first? blank?', indent),
  truncate: takes('length? killwords? end? leeway?', truncate),
  replace: takesRuntime('old new count?', replace),
  wordwrap: takes('width? break_long_words? wrapstring? break_on_hyphens?', wordWrap),
  wordcount: takes('', (value) => BigInt(toText(value).match(WORDS())?.length ?? 0)),
  pprint: takes('', prettyPrint),
};
