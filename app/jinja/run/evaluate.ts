import { fail } from '../errors';
import { Namespace } from '../library/globals';
import {
  isConstant,
  type Application,
  type Arguments,
  type Expression,
  type ExpressionOf,
  type Target,
} from '../syntax/tree';
import { absent, attributeOf, itemOf } from '../values/access';
import { calculate } from '../values/arithmetic';
import { COMPARISONS } from '../values/compare';
import { Dict, expectDict } from '../values/dict';
import {
  expectNumber,
  expectString,
  Markup,
  PyObject,
  reject,
  Tuple,
  Undefined,
  type Keywords,
  type Value,
} from '../values/model';
import { concatenate, isTrue, slice, toList, unpack } from '../values/sequences';
import { NO_KEYWORDS } from '../values/signature';
import { joinText } from '../values/strings';
import { repr, toHtml, toText } from '../values/text';
import { findVariable, setVariable, type Frame } from './frame';

/** A chain of names as the template spells it, for messages: `conf.users[0]`. */
function spelling(node: Expression): string | undefined {
  if (node.kind === 'name') return node.name;
  if (node.kind === 'constant') return repr(node.value);
  if (node.kind !== 'attribute' && node.kind !== 'item') return undefined;
  const owner = spelling(node.of);
  const part = node.kind === 'item' ? `[${spelling(node.key) ?? '…'}]` : `.${node.name}`;
  return owner && owner + part;
}

function evaluateAll(nodes: Expression[], frame: Frame): Value[] {
  return nodes.length === 0 ? [] : nodes.map((node) => evaluate(node, frame));
}

function evaluatePositional(args: Arguments, frame: Frame): Value[] {
  const values = evaluateAll(args.positional, frame);
  return args.spread ? concatenate(values, toList(evaluate(args.spread, frame))) : values;
}

function evaluateKeywords(args: Arguments, frame: Frame): Keywords {
  if (args.keywords.length === 0 && !args.spreadKeywords) return NO_KEYWORDS;
  const keywords = new Map(args.keywords.map(({ name, value }) => [name, evaluate(value, frame)]));
  const more = args.spreadKeywords ? expectDict(evaluate(args.spreadKeywords, frame)) : new Dict();
  for (const [key, value] of more.entries()) {
    if (keywords.has(expectString(key))) fail(`the argument ${repr(key)} is given twice`);
    keywords.set(expectString(key), value);
  }
  return keywords;
}

export function applyTo(value: Value, { kind, name, args, at }: Application, frame: Frame): Value {
  const positional = evaluatePositional(args, frame);
  const keywords = evaluateKeywords(args, frame);
  frame.session.at = at;
  return frame.session.apply(kind, name, value, positional, keywords);
}

/** @param caller The body of a `call` block. */
export function evaluateCall(node: ExpressionOf<'call'>, frame: Frame, caller?: Value): Value {
  const callee = evaluate(node.callee, frame);
  const args = evaluatePositional(node.args, frame);
  const keywords = evaluateKeywords(node.args, frame);
  frame.session.at = node.at;
  if (!(callee instanceof PyObject && callee.call)) reject(callee, 'something to call');
  const all = caller ? new Map([...keywords, ['caller', caller]]) : keywords;
  return callee.call(args, all, frame.session);
}

function evaluateAccess(node: ExpressionOf<'attribute' | 'item'>, frame: Frame): Value {
  const { session } = frame;
  const owner = evaluate(node.of, frame);
  const key = node.kind === 'item' ? evaluate(node.key, frame) : node.name;
  session.at = node.at;
  const found =
    node.kind === 'item' ? itemOf(owner, key, session) : attributeOf(owner, node.name, session);
  if (found !== undefined) return found;
  const added =
    typeof key === 'string' ? session.environment.dialect?.attribute(owner, key) : undefined;
  return added ?? absent(owner, key, session, spelling(node.of));
}

function evaluateComparison({ first, rest, at }: ExpressionOf<'compare'>, frame: Frame): boolean {
  let left = evaluate(first, frame);
  for (const { operator, operand } of rest) {
    const right = evaluate(operand, frame);
    frame.session.at = at;
    if (!COMPARISONS[operator](left, right)) return false;
    left = right;
  }
  return true;
}

export function evaluate(node: Expression, frame: Frame): Value {
  const { session } = frame;
  switch (node.kind) {
    case 'constant':
      return node.value;
    case 'name': {
      const value = findVariable(frame, node.name, node.at);
      if (value !== undefined) return value;
      session.at = node.at;
      return session.missing(`'${node.name}' is undefined`);
    }
    case 'attribute':
    case 'item':
      return evaluateAccess(node, frame);
    case 'slice': {
      const sequence = evaluate(node.of, frame);
      const bounds = node.bounds.map((bound) => bound && evaluate(bound, frame));
      session.at = node.at;
      return slice(sequence, bounds[0] ?? null, bounds[1] ?? null, bounds[2] ?? null);
    }
    case 'list':
      return evaluateAll(node.items, frame);
    case 'tuple':
      return new Tuple(evaluateAll(node.items, frame));
    case 'dict':
      return new Dict(node.entries.map(([k, v]) => [evaluate(k, frame), evaluate(v, frame)]));
    case 'concat': {
      const parts = evaluateAll(node.items, frame);
      return frame.autoescape && !isConstant(node) && parts.some((part) => part instanceof Markup)
        ? new Markup(joinText(parts.map(toHtml), ''))
        : joinText(parts.map(toText), '');
    }
    case 'call':
      return evaluateCall(node, frame);
    case 'apply':
      return applyTo(evaluate(node.to, frame), node.what, frame);
    case 'not':
      return !isTrue(evaluate(node.operand, frame));
    case 'negate':
    case 'plus': {
      const operand = evaluate(node.operand, frame);
      session.at = node.at;
      return node.kind === 'plus' ? expectNumber(operand) : -expectNumber(operand);
    }
    case 'and':
    case 'or': {
      const left = evaluate(node.left, frame);
      return isTrue(left) === (node.kind === 'or') ? left : evaluate(node.right, frame);
    }
    case 'arithmetic': {
      const left = evaluate(node.left, frame);
      const right = evaluate(node.right, frame);
      session.at = node.at;
      return calculate(node.operator, left, right);
    }
    case 'compare':
      return evaluateComparison(node, frame);
    case 'conditional':
      if (isTrue(evaluate(node.test, frame))) return evaluate(node.then, frame);
      if (node.otherwise) return evaluate(node.otherwise, frame);
      // Leaving out `else` is how a template asks for nothing, so this one never warns.
      return new Undefined("the condition is false and there is no 'else'", node.at);
  }
}

export function assign(target: Target, value: Value, frame: Frame): void {
  if (target.kind === 'variable') {
    setVariable(frame, target.name, value);
  } else if (target.kind === 'unpack') {
    const items = unpack(value, target.targets.length);
    target.targets.forEach((inner, index) => assign(inner, items[index] ?? null, frame));
  } else {
    const namespace = evaluate(target.namespace, frame);
    if (!(namespace instanceof Namespace)) reject(namespace, 'a namespace() to set a field of');
    namespace.fields.set(target.name, value);
  }
}
