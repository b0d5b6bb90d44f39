import { decodePercents } from '../percent';
import type { Outcome, ValuesOf } from '../tool';

/** RFC 3986 leaves only these characters alone in a value. */
const OUTSIDE_VALUE = /[^\w.~-]/gu;
/** A whole URL also keeps its delimiters, and the escapes that it has already. */
const OUTSIDE_URL = /%(?![\da-fA-F]{2})|[^\w.~:/?#[\]@!$&'()*+,;=%-]/gu;

function escapeOf(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

function decode(text: string, plus: boolean): Outcome {
  const decoded = decodePercents(plus ? text.replaceAll('+', ' ') : text);
  const left = /%[\da-f]{2}/i.exec(decoded)?.[0];
  const notes = left ? [`${left} is left: it was encoded twice, or is not UTF-8`] : [];
  return { output: `${decoded}\n`, notes };
}

export function run({ direction, text, plus, whole }: ValuesOf<'urlencode'>): Outcome {
  if (direction === 'decode') return decode(text, plus);
  const encoded = text.replace(whole ? OUTSIDE_URL : OUTSIDE_VALUE, (character) =>
    plus && character === ' ' ? '+' : escapeOf(character),
  );
  return { output: `${encoded}\n` };
}
