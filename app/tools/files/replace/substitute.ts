import type { Substitution } from '../../../contract/files';
import { UsageError } from '../../../platform/errors';
import { hasStrayBytes } from '../../../platform/files/name-bytes';
import { compileByCodePoint, withTimeLimit } from '../regex';
import type { Rewriter } from '../rewrite/recipe';
import { brokenBytes, decode, encode, parseCodec } from '../text/codec';
import { lineEndOf, splitAtLineEnds } from '../text/convert';
import { translateReplacement } from './replacement';

function compile(pattern: string, { ignoreCase, multiline }: Substitution): RegExp {
  if (pattern === '') throw new UsageError('the regex is empty');
  return compileByCodePoint(pattern, `g${ignoreCase ? 'i' : ''}${multiline ? 'm' : ''}`);
}

function substitute(text: string, rules: [RegExp, string][], multiline: boolean) {
  let count = 0;
  const replace = (before: string) =>
    rules.reduce((line, [regex, replacement]) => {
      const matches = line.match(regex)?.length ?? 0;
      count += matches;
      return matches > 0 ? line.replace(regex, replacement) : line;
    }, before);
  if (multiline) {
    // `\n` in a regex should find a line end in a Windows file too.
    const crlf = lineEndOf(text) === '\r\n' && !/(?<!\r)\n/.test(text);
    const replaced = replace(crlf ? text.replaceAll('\r\n', '\n') : text);
    return { text: crlf ? replaced.replaceAll('\n', '\r\n') : replaced, count };
  }
  const parts = splitAtLineEnds(text);
  if (parts.at(-1) === '') parts.pop();
  const replaced = parts.map((part, index) => (index % 2 ? part : replace(part)));
  return { text: replaced.join(''), count };
}

/** Replaces matches, and keeps the file's encoding, BOM, line ends and even its broken bytes. */
export function compileSubstitution(recipe: Substitution): Rewriter {
  const { from, to, multiline, iterations = 1 } = recipe;
  const regexes = recipe.pairs.map((pair) => ({ ...pair, regex: compile(pair.regex, recipe) }));
  const rulesFor = (lineEnd: string) =>
    regexes.map(({ regex, replacement }): [RegExp, string] => [
      regex,
      translateReplacement(replacement, regex, lineEnd),
    ]);
  const lfRules = rulesFor('\n');
  const wanted = to ? parseCodec(to) : undefined;
  if (from) parseCodec(from);
  return async (old) => {
    const source = await decode(old, from);
    if (!source.exact || (wanted && hasStrayBytes(source.text))) throw brokenBytes(source);
    const lineEnd = lineEndOf(source.text);
    const rules = multiline || lineEnd === '\n' ? lfRules : rulesFor(lineEnd);
    let [text, count] = [source.text, 0];
    for (let round = 0; round < iterations; round++) {
      const result = withTimeLimit(text.length * rules.length, () =>
        substitute(text, rules, multiline),
      );
      if (result.text === text) break;
      [text, count] = [result.text, count + result.count];
    }
    const codec = wanted ?? source;
    const bytes = count === 0 && !wanted ? old : encode(text, codec);
    return { bytes, text, codec, source, note: `${count} ${count === 1 ? 'match' : 'matches'}` };
  };
}
