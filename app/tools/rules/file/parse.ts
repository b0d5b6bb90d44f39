import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  Parser,
  type Document,
} from 'yaml';
import { z } from 'zod';
import type { FileMistake, Mistake } from '../../../contract/rules';
import { describeError } from '../../../platform/errors';
import type { RuleKinds } from '../../../platform/rules/kinds';
import { Checker, type Rule } from './check';

export const VERSION = 1;
/** A rule needs six levels. Some thousands would exhaust the parser's stack. */
const MAX_DEPTH = 100;

const ruleFile = z.strictObject({
  version: z.literal(VERSION, {
    error: ({ input }) =>
      Number(input) > VERSION ? 'is that of a newer Sysdeck' : `must be ${VERSION}`,
  }),
  rules: z.array(z.unknown()).nullish(),
});

export interface ParsedRules {
  /** Empty if there are mistakes. */
  rules: Rule[];
  mistakes: FileMistake[];
}

/** Where the deepest key of a path that the document has begins. */
function offsetOf(document: Document, path: Mistake['path']): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const start = pair?.key ?? node;
    if (!isNode(start)) break;
    offset = start.range?.[0] ?? offset;
  }
  return offset;
}

export function describeMistake({ path, message }: Mistake): string {
  const key = path.filter((part) => typeof part === 'string').at(-1) ?? 'the file';
  return /^(is|must|needs) /.test(message) ? `${key} ${message}` : `${key}: ${message}`;
}

/** The line on which the text is first nested too deep, if it is. */
function lineTooDeep(text: string): number | undefined {
  const parser = new Parser();
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > MAX_DEPTH) return text.slice(0, parser.offset).split('\n').length;
  }
  return undefined;
}

export function parseRules(text: string, kinds: RuleKinds): ParsedRules {
  const line = lineTooDeep(text);
  if (line) {
    const message = `lists and keys are nested more than ${MAX_DEPTH} deep`;
    return { rules: [], mistakes: [{ line, message }] };
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
  const at = (offset: number, message: string) => ({
    line: lineCounter.linePos(offset).line || 1,
    message,
  });
  // Whatever follows a syntax error is misread, so only the first is worth telling.
  const [error] = document.errors;
  if (error) return { rules: [], mistakes: [at(error.pos[0], error.message)] };
  let value: unknown;
  try {
    value = document.toJS();
  } catch (failure) {
    const alias = text.search(/(?<=[:,[-]\s*)\*\S/);
    return { rules: [], mistakes: [at(Math.max(alias, 0), describeError(failure))] };
  }

  const checker = new Checker(kinds);
  const names = new Set<string>();
  const listed = checker.parse(ruleFile, value ?? { version: VERSION }, [])?.rules ?? [];
  const rules = listed.flatMap((rule, index) => checker.rule(rule, names, ['rules', index]) ?? []);
  const mistakes = checker.mistakes
    .map((mistake) => at(offsetOf(document, mistake.path), describeMistake(mistake)))
    .sort((a, b) => a.line - b.line);
  return { rules: mistakes.length > 0 ? [] : rules, mistakes };
}
