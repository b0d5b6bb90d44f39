import { fail, type Place } from '../errors';
import type { Body, StatementOf, Template } from '../syntax/tree';
import { Markup, type Value } from '../values/model';
import { Output } from './output';
import type { Lookup, Session } from './session';

/** What a template shares with its blocks and with the templates that it extends. */
export interface Context {
  given: Lookup;
  /** What was set at the top level. */
  variables: Map<string, Value>;
  /** The variables that an import may take. */
  exported: Set<string>;
  /** Each block's versions, from the last child to the first parent. */
  blocks: Map<string, StatementOf<'block'>[]>;
  /** Makes a value of captured text, if the dialect does. */
  convert?: (text: string) => Value;
}

/** Where statements run: their variables, and where their output goes. */
export interface Frame {
  session: Session;
  context: Context;
  body: Body;
  /** A variable with an undefined value is hidden until it is set. */
  locals: Map<string, Value | undefined>;
  /** The variables that this body has fetched, in a dialect. */
  fetched?: Map<string, Value | undefined>;
  outer?: Frame;
  output: Output;
  autoescape: boolean;
  /** At a template's top level, where `set` also writes to the context. */
  top: boolean;
  /** Holds the template that this one extends. Once there is one, text is left out. */
  layout?: { parent?: Template };
}

export function newContext(given: Lookup): Context {
  return { given, variables: new Map(), exported: new Set(), blocks: new Map() };
}

function localsOf({ hidden, disputed }: Body): Frame['locals'] {
  const locals: Frame['locals'] = new Map();
  for (const name of hidden) locals.set(name, undefined);
  for (const name of disputed) locals.set(name, undefined);
  return locals;
}

/** The frame of a template or a block, which sees the context and no other frame. */
export function outermostFrame(session: Session, context: Context, body: Body): Frame {
  const output = new Output();
  return { session, context, body, locals: localsOf(body), output, autoescape: false, top: false };
}

export function innerFrame(outer: Frame, body: Body): Frame {
  const { session, context, output, autoescape, layout } = outer;
  return {
    session,
    context,
    body,
    locals: localsOf(body),
    outer,
    output,
    autoescape,
    top: false,
    layout,
  };
}

/** An inner frame that collects its own output. */
export function capturingFrame(outer: Frame, body: Body): Frame {
  const frame = innerFrame(outer, body);
  frame.output = new Output();
  frame.layout = undefined;
  return frame;
}

export function capturedText({ output, context }: Frame, autoescape: boolean): Value {
  if (autoescape) return new Markup(output.text);
  return context.convert ? context.convert(output.text) : output.text;
}

export function write({ output }: Frame, text: string): void {
  output.write(text);
}

/** A dialect gives a new copy at each fetch, so what a template changes in one lasts only so long. */
function fetchOnce(frame: Frame, name: string): Value | undefined {
  let owner = frame;
  for (let level = frame.outer; level; level = level.outer) {
    if (level.body.mentioned.includes(name)) owner = level;
  }
  const fetched = (owner.fetched ??= new Map<string, Value | undefined>());
  if (!fetched.has(name)) fetched.set(name, frame.context.given(name));
  return fetched.get(name);
}

function findInContext(frame: Frame, name: string): Value | undefined {
  const { variables, given } = frame.context;
  if (variables.has(name)) return variables.get(name);
  return frame.session.environment.dialect ? fetchOnce(frame, name) : given(name);
}

/** The names that the running bodies take from the context. */
export function namesFetched(frame?: Frame): string[] {
  if (!frame) return [];
  const { mentioned, hidden } = frame.body;
  return [...mentioned.filter((name) => !hidden.includes(name)), ...namesFetched(frame.outer)];
}

export function findVariable(frame: Frame, name: string, at?: Place): Value | undefined {
  for (let level: Frame | undefined = frame; level; level = level.outer) {
    const value = level.locals.get(name);
    if (value !== undefined) return value;
    if (!level.locals.has(name)) continue;
    if (level.body.disputed.includes(name) && findInContext(frame, name) !== undefined) {
      const reason = 'as if, elif and else all set it; give the new value another name';
      fail(`versions of Jinja2 differ on '${name}' here, ${reason}`, at);
    }
    return undefined;
  }
  return findInContext(frame, name);
}

export function setVariable(frame: Frame, name: string, value: Value, exported = true): void {
  frame.locals.set(name, value);
  if (!frame.top) return;
  frame.context.variables.set(name, value);
  if (exported && !name.startsWith('_')) frame.context.exported.add(name);
  else frame.context.exported.delete(name);
}

/** Every variable as it is now, to hand to another template. */
export function snapshot(frame: Frame): Lookup {
  const { variables, given } = frame.context;
  const levels: Frame[] = [];
  for (let level: Frame | undefined = frame; level; level = level.outer) levels.unshift(level);
  const known = new Map(variables);
  for (const { locals } of levels) {
    for (const [name, value] of locals) if (value !== undefined) known.set(name, value);
  }
  return (name) => (known.has(name) ? known.get(name) : given(name));
}
