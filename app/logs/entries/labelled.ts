// `key: value` in plain text. Prose has colons too, so a value must look like one.
import { levelNamed } from './level-names';
import { isUnit } from './quantity';

const KEY = String.raw`[A-Za-z_][\w.-]*`;
const LABELLED = new RegExp(
  String.raw`(?<=^|[\s[(,;{|])(${KEY}):[ \t]+(?=("(?:[^"\\]|\\.)*"|'[^']*'|[^\s"'][^\s,;|]*)(?: ([A-Za-zµμ]+)\b(?![:=]))?)`,
  'g',
);
/** What may follow a word that is a whole value: the end, a separator, or the next key. */
const VALUE_END = new RegExp(String.raw`\s*$|[,;|\])}]|\s+${KEY}[:=]`, 'y');
/** A line of a listing, as PowerShell and HTTP write them. */
const LISTED = new RegExp(String.raw`^\s*(${KEY}) *: +(\S.*)$`);
const THROWN = /(?:Exception|Error)$/;

/** Without the punctuation of the sentence around it. */
function bare(value: string): string {
  return value.replace(/[[({]/.test(value) ? /\.$/ : /[\])}]*\.?$/, '');
}

/** @param listed Whether a key that opens the text may have all the rest as its value. */
export function labelledValues(text: string, listed: boolean): [name: string, value: string][] {
  const found: [string, string][] = [];
  LABELLED.lastIndex = 0;
  for (let match; (match = LABELLED.exec(text));) {
    const { 0: label, 1: key = '', 2: written = '', 3: next, index } = match;
    if (THROWN.test(key) || (key === key.toUpperCase() && levelNamed(key) !== undefined)) continue;
    if (/^["']/.test(written)) {
      found.push([key, written.slice(1, -1).replace(/\\(["\\])/g, '$1')]);
      continue;
    }
    const value = bare(written);
    if (value === '' || value.endsWith(':') || /^[\w.-]+=/.test(value)) continue;
    VALUE_END.lastIndex = index + label.length + value.length;
    if (next && /^[\d.]+$/.test(written) && isUnit(next)) found.push([key, `${value} ${next}`]);
    else if (/^\/|\d/.test(value) || VALUE_END.test(text)) found.push([key, value]);
  }
  const [, key, rest] = (listed && found.length <= 1 && LISTED.exec(text)) || [];
  return key && rest && !THROWN.test(key) && !/\w=/.test(rest) ? [[key, rest.trimEnd()]] : found;
}
