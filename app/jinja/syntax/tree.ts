import type { Place } from '../errors';
import type { Operator } from '../values/arithmetic';
import type { COMPARISONS } from '../values/compare';

export type Comparison = keyof typeof COMPARISONS;

export interface Arguments {
  positional: Expression[];
  keywords: { name: string; value: Expression }[];
  /** `*list` */
  spread?: Expression;
  /** `**dict` */
  spreadKeywords?: Expression;
}

/** A filter or a test with its arguments. */
export interface Application {
  kind: 'filter' | 'test';
  name: string;
  args: Arguments;
  at: Place;
}

export type Expression = { at: Place } & (
  | { kind: 'constant'; value: null | boolean | bigint | number | string }
  | { kind: 'name'; name: string }
  | { kind: 'list' | 'tuple' | 'concat'; items: Expression[] }
  | { kind: 'dict'; entries: [key: Expression, value: Expression][] }
  | { kind: 'attribute'; of: Expression; name: string }
  | { kind: 'item'; of: Expression; key: Expression }
  | { kind: 'slice'; of: Expression; bounds: (Expression | undefined)[] }
  | { kind: 'call'; callee: Expression; args: Arguments }
  | { kind: 'apply'; to: Expression; what: Application }
  | { kind: 'not' | 'negate' | 'plus'; operand: Expression }
  | { kind: 'and' | 'or'; left: Expression; right: Expression }
  | { kind: 'arithmetic'; operator: Operator; left: Expression; right: Expression }
  | { kind: 'compare'; first: Expression; rest: { operator: Comparison; operand: Expression }[] }
  | { kind: 'conditional'; test: Expression; then: Expression; otherwise?: Expression }
);

/** What a value can be assigned to. */
export type Target =
  | { kind: 'variable'; name: string }
  | { kind: 'unpack'; targets: Target[] }
  | { kind: 'field'; namespace: Expression; name: string };

/** Statements with variables of their own. `resolveScopes` fills in the rest. */
export interface Body {
  statements: Statement[];
  /** Variables that are undefined until the body sets them, whatever the context holds. */
  hidden: string[];
  /** Variables that are hidden before Jinja2 3.1.5 only: if, elif and else all set them. */
  disputed: string[];
  /** The names that it reads or sets itself, not in a body inside it. */
  mentioned: string[];
  /** Every name that is read inside, at any depth. `loop` and `caller` exist only if they are. */
  reads: Set<string>;
}

export interface MacroDefinition {
  name: string;
  parameters: { name: string; fallback?: Expression }[];
  body: Body;
}

export type Statement = { at: Place } & (
  | { kind: 'text'; text: string }
  | { kind: 'print' | 'do'; value: Expression }
  | { kind: 'if'; branches: { test: Expression; then: Statement[] }[]; otherwise: Statement[] }
  | {
      kind: 'for';
      target: Target;
      items: Expression;
      test?: Expression;
      recursive: boolean;
      body: Body;
      otherwise: Body;
    }
  | { kind: 'break' | 'continue' }
  | { kind: 'set'; target: Target; value: Expression }
  | { kind: 'capture'; target?: Target; filters: Application[]; body: Body }
  | { kind: 'with'; bindings: { target: Target; value: Expression }[]; body: Body }
  | { kind: 'autoescape'; value: Expression; body: Body }
  | { kind: 'macro'; macro: MacroDefinition }
  | { kind: 'callBlock'; call: ExpressionOf<'call'>; caller: MacroDefinition }
  | { kind: 'block'; name: string; scoped: boolean; required: boolean; body: Body }
  | { kind: 'extends'; template: Expression }
  | { kind: 'include'; template: Expression; ignoreMissing: boolean; withContext: boolean }
  | {
      kind: 'import';
      template: Expression;
      withContext: boolean;
      /** Without a `name`, the alias stands for the whole template. */
      names: { name?: string; alias: string }[];
    }
  | { kind: 'commentOut'; test: Expression; prefix?: Expression; body: Body }
);

export type ExpressionOf<Kind> = Expression & { kind: Kind };
export type StatementOf<Kind> = Statement & { kind: Kind };

export interface Template {
  body: Body;
  blocks: Map<string, StatementOf<'block'>>;
  /** The names that it may read without having set them, each with a place where it does. */
  free: Map<string, Place>;
}

export function bodyOf(statements: Statement[]): Body {
  return { statements, hidden: [], disputed: [], mentioned: [], reads: new Set() };
}

export function inArguments({ positional, keywords, spread, spreadKeywords }: Arguments) {
  return [...positional, ...keywords.map(({ value }) => value), spread, spreadKeywords];
}

function parts(node: Expression): (Expression | undefined)[] {
  switch (node.kind) {
    case 'constant':
    case 'name':
      return [];
    case 'list':
    case 'tuple':
    case 'concat':
      return node.items;
    case 'dict':
      return node.entries.flat();
    case 'attribute':
      return [node.of];
    case 'item':
      return [node.of, node.key];
    case 'slice':
      return [node.of, ...node.bounds];
    case 'call':
      return [node.callee, ...inArguments(node.args)];
    case 'apply':
      return [node.to, ...inArguments(node.what.args)];
    case 'not':
    case 'negate':
    case 'plus':
      return [node.operand];
    case 'and':
    case 'or':
    case 'arithmetic':
      return [node.left, node.right];
    case 'compare':
      return [node.first, ...node.rest.map(({ operand }) => operand)];
    case 'conditional':
      return [node.test, node.then, node.otherwise];
  }
}

export function childrenOf(node: Expression): Expression[] {
  return parts(node).filter((part) => part !== undefined);
}

/** Jinja2 works these out beforehand, which in a few places changes the result. */
export function isConstant(node: Expression): boolean {
  return node.kind !== 'name' && childrenOf(node).every(isConstant);
}
