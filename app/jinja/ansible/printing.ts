import type { Expression } from '../syntax/tree';
import { DictView } from '../values/dict';
import { Range, Stream, type Value } from '../values/model';
import { toList } from '../values/sequences';
import { toText } from '../values/text';
import { parseLiteral } from './python-literal';
import type { TextKinds } from './text-kinds';

/** Their result stays text as the whole of a value, but only if they go by these short names. */
export const TEXT_FILTERS = ['string', 'to_json', 'to_nice_json', 'to_yaml', 'to_nice_yaml'];
/** These hand on one of their arguments as it is. */
const CHOOSING_FILTERS = /^(?:ansible\.builtin\.)?(?:default|d|ternary|mandatory|first|last)$/;

/** Ansible makes a list of anything lazy that a filter gives, or that is printed. */
export function unrolled(value: Value): Value {
  const isLazy = value instanceof Stream || value instanceof DictView || value instanceof Range;
  return isLazy ? toList(value) : value;
}

export function textOf(value: Value): string {
  return value === null ? '' : toText(unrolled(value));
}

/** The value of a rendered template: a list, a dict or a boolean if it spells one, else the text. */
export function valueFromText(text: string): Value {
  return (/^[[{]|^(True|False)$/.test(text) ? parseLiteral(text, true) : undefined) ?? text;
}

/** Whether `node` may give text that it did not make. */
export function handsOn(node: Expression): boolean {
  return node.kind === 'apply'
    ? CHOOSING_FILTERS.test(node.what.name)
    : ['name', 'attribute', 'item', 'conditional', 'and', 'or'].includes(node.kind);
}

/** Whether `node` gave this text straight from one of the `TEXT_FILTERS`. */
export function staysText(node: Expression, text: string, kinds: TextKinds): boolean {
  const makesText = node.kind === 'apply' && TEXT_FILTERS.includes(node.what.name);
  return (makesText || handsOn(node)) && kinds.is(text, 'kept');
}
