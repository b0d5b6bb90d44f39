import { fail, type Place } from '../errors';
import type { Operator } from '../values/arithmetic';
import { lookUp } from '../values/signature';
import type { Cursor } from './cursor';
import {
  isConstant,
  type Application,
  type Arguments,
  type Comparison,
  type Expression,
} from './tree';

type Parse = (cursor: Cursor) => Expression;

export const CONSTANTS = {
  true: true,
  True: true,
  false: false,
  False: false,
  none: null,
  None: null,
};
const COMPARISONS: Comparison[] = ['==', '!=', '<', '<=', '>', '>=', 'in', 'not in'];

/** One expression, or several between commas as a tuple. */
export function parseTuple(cursor: Cursor, parseItem: Parse = parseExpression): Expression {
  const first = parseItem(cursor);
  if (!cursor.sees(',')) return first;
  const items = [first];
  while (cursor.accept(',') && !cursor.atClose() && !cursor.sees(')'))
    items.push(parseItem(cursor));
  return { kind: 'tuple', items, at: first.at };
}

export function parseExpression(cursor: Cursor): Expression {
  let node = parseOr(cursor);
  while (cursor.accept('if')) {
    const test = parseOr(cursor);
    const otherwise = cursor.accept('else') ? parseExpression(cursor) : undefined;
    node = { kind: 'conditional', test, then: node, otherwise, at: node.at };
  }
  return node;
}

function parseLogic(cursor: Cursor, kind: 'and' | 'or', parseOperand: Parse): Expression {
  let left = parseOperand(cursor);
  while (cursor.accept(kind)) left = { kind, left, right: parseOperand(cursor), at: left.at };
  return left;
}

/** An expression without `if`, for places where that word has another meaning. */
export function parseOr(cursor: Cursor): Expression {
  return parseLogic(cursor, 'or', () => parseLogic(cursor, 'and', parseNot));
}

function parseNot(cursor: Cursor): Expression {
  const { at } = cursor.peek();
  if (cursor.accept('not')) return { kind: 'not', operand: parseNot(cursor), at };
  const first = parseSum(cursor);
  const rest = [];
  const accepted = (operator: string) => cursor.accept(...operator.split(' '));
  for (let operator; (operator = COMPARISONS.find(accepted));) {
    rest.push({ operator, operand: parseSum(cursor) });
  }
  return rest.length > 0 ? { kind: 'compare', first, rest, at } : first;
}

function combine(operator: Operator, left: Expression, right: Expression, at: Place): Expression {
  // Jinja2 gives 4 for `-2 ** 2`, but -4 for `-2 ** n`: there Python's precedence decides.
  if (operator === '**' && left.kind === 'negate' && isConstant(left) && !isConstant(right)) {
    return { ...left, operand: combine(operator, left.operand, right, at) };
  }
  return { kind: 'arithmetic', operator, left, right, at };
}

function parseArithmetic(cursor: Cursor, operators: Operator[], parseOperand: Parse): Expression {
  let left = parseOperand(cursor);
  for (;;) {
    const { at } = cursor.peek();
    const operator = operators.find((candidate) => cursor.accept(candidate));
    if (!operator) return left;
    left = combine(operator, left, parseOperand(cursor), at);
  }
}

const parseSum: Parse = (cursor) => parseArithmetic(cursor, ['+', '-'], parseConcat);
const parseProduct: Parse = (cursor) => parseArithmetic(cursor, ['*', '/', '//', '%'], parsePower);
const parsePower: Parse = (cursor) => parseArithmetic(cursor, ['**'], parseFiltered);

function parseConcat(cursor: Cursor): Expression {
  const first = parseProduct(cursor);
  const items = [first];
  while (cursor.accept('~')) items.push(parseProduct(cursor));
  return items.length > 1 ? { kind: 'concat', items, at: first.at } : first;
}

function parseFiltered(cursor: Cursor): Expression {
  let node = parseSigned(cursor);
  for (;;) {
    const { at } = node;
    if (cursor.accept('|')) {
      node = { kind: 'apply', to: node, what: parseFilter(cursor), at };
    } else if (cursor.accept('is', 'not')) {
      node = { kind: 'not', operand: { kind: 'apply', to: node, what: parseTest(cursor), at }, at };
    } else if (cursor.accept('is')) {
      node = { kind: 'apply', to: node, what: parseTest(cursor), at };
    } else if (cursor.sees('(')) {
      node = { kind: 'call', callee: node, args: parseArguments(cursor), at };
    } else {
      return node;
    }
  }
}

function parseDottedName(cursor: Cursor): string {
  const name = cursor.name();
  return cursor.accept('.') ? `${name}.${parseDottedName(cursor)}` : name;
}

export function parseFilter(cursor: Cursor): Application {
  const { at } = cursor.peek();
  return { kind: 'filter', name: parseDottedName(cursor), args: parseArguments(cursor), at };
}

function parseTest(cursor: Cursor): Application {
  const test = { ...parseFilter(cursor), kind: 'test' as const };
  // A single argument needs no parentheses: `is divisibleby 3`.
  const { kind, text, at } = cursor.peek();
  const startsValue =
    kind === 'name' ? !/^(else|or|and)$/.test(text) : kind === 'literal' || /^[[{]$/.test(text);
  if (startsValue && !cursor.sees(')', -1)) {
    if (cursor.sees('is')) fail("tests cannot be chained with 'is'", at);
    test.args.positional.push(parsePostfix(cursor, parsePrimary(cursor)));
  }
  return test;
}

/** The arguments in parentheses, if any follow. */
function parseArguments(cursor: Cursor): Arguments {
  const args: Arguments = { positional: [], keywords: [] };
  if (!cursor.accept('(')) return args;
  cursor.listUntil(')', () => {
    const { kind, at } = cursor.peek();
    const misplaced = () => fail('this argument is repeated or out of order', at);
    if (args.spreadKeywords) misplaced();
    if (cursor.accept('**')) {
      args.spreadKeywords = parseExpression(cursor);
    } else if (kind === 'name' && cursor.sees('=', 1)) {
      const name = cursor.name();
      if (args.keywords.some((keyword) => keyword.name === name)) misplaced();
      cursor.expect('=');
      args.keywords.push({ name, value: parseExpression(cursor) });
    } else if (!args.spread && cursor.accept('*')) {
      args.spread = parseExpression(cursor);
    } else {
      if (args.spread || args.keywords.length > 0) misplaced();
      args.positional.push(parseExpression(cursor));
    }
  });
  return args;
}

function parseSigned(cursor: Cursor): Expression {
  const { at } = cursor.peek();
  if (cursor.accept('-')) return { kind: 'negate', operand: parseSigned(cursor), at };
  if (cursor.accept('+')) return { kind: 'plus', operand: parseSigned(cursor), at };
  return parsePostfix(cursor, parsePrimary(cursor));
}

function parsePostfix(cursor: Cursor, start: Expression): Expression {
  const { at } = start;
  for (let node = start; ;) {
    if (cursor.accept('.')) {
      node =
        typeof cursor.peek().value === 'bigint'
          ? { kind: 'item', of: node, key: parsePrimary(cursor), at }
          : { kind: 'attribute', of: node, name: cursor.name(), at };
    } else if (cursor.accept('[')) {
      node = parseSubscript(cursor, node);
      cursor.expect(']');
    } else if (cursor.sees('(')) {
      node = { kind: 'call', callee: node, args: parseArguments(cursor), at };
    } else {
      return node;
    }
  }
}

function parseSubscript(cursor: Cursor, of: Expression): Expression {
  const bound = () => (cursor.sees(':') || cursor.sees(']') ? undefined : parseExpression(cursor));
  const key = cursor.sees(':') ? undefined : parseTuple(cursor);
  if (key && !cursor.sees(':')) return { kind: 'item', of, key, at: of.at };
  const bounds = [key];
  while (bounds.length < 3 && cursor.accept(':')) bounds.push(bound());
  return { kind: 'slice', of, bounds, at: of.at };
}

function parsePrimary(cursor: Cursor): Expression {
  const { kind, at } = cursor.peek();
  if (kind === 'name') {
    const name = cursor.name();
    const value = lookUp(CONSTANTS, name);
    return value === undefined ? { kind: 'name', name, at } : { kind: 'constant', value, at };
  }
  if (kind === 'literal') {
    let value = cursor.next().value ?? null;
    while (typeof value === 'string' && typeof cursor.peek().value === 'string') {
      value += String(cursor.next().value);
    }
    return { kind: 'constant', value, at };
  }
  if (cursor.accept('(', ')')) return { kind: 'tuple', items: [], at };
  if (cursor.accept('(')) {
    const inner = parseTuple(cursor);
    cursor.expect(')');
    return inner;
  }
  if (cursor.accept('[')) {
    return { kind: 'list', items: cursor.listUntil(']', () => parseExpression(cursor)), at };
  }
  if (!cursor.accept('{')) cursor.unexpected('an expression');
  const entries = cursor.listUntil('}', (): [Expression, Expression] => {
    const key = parseExpression(cursor);
    cursor.expect(':');
    return [key, parseExpression(cursor)];
  });
  return { kind: 'dict', entries, at };
}
