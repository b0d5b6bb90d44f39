import { fail } from '../errors';
import type { Expression, StatementOf, Template } from '../syntax/tree';
import { findAttribute } from '../values/access';
import { expectString, itemsOf, Markup, PyObject, Undefined, type Value } from '../values/model';
import { repr, toText } from '../values/text';
import { evaluate } from './evaluate';
import { execute } from './execute';
import {
  findVariable,
  namesFetched,
  newContext,
  outermostFrame,
  setVariable,
  snapshot,
  write,
  type Context,
  type Frame,
} from './frame';
import type { Lookup, Session } from './session';

/** One version of a block, as `super` and `self.NAME` give it. */
class Block extends PyObject {
  readonly typeName = 'block';

  constructor(
    readonly session: Session,
    readonly context: Context,
    readonly node: StatementOf<'block'>,
  ) {
    super();
  }

  #parent(): Value {
    const { session, context, node } = this;
    const versions = context.blocks.get(node.name) ?? [];
    const next = versions[versions.indexOf(node) + 1];
    if (!next) return session.missing(`there is no parent block called '${node.name}'`);
    return new Block(session, context, next);
  }

  override attribute(name: string) {
    return name === 'super' ? this.#parent() : undefined;
  }

  override call(): Value {
    const { session, context, node } = this;
    const frame = outermostFrame(session, context, node.body);
    frame.locals.set('super', this.#parent()).set('self', new Blocks(session, context));
    session.nested(() => execute(node.body.statements, frame));
    return session.autoescape ? new Markup(frame.output.text) : frame.output.text;
  }
}

/** The `self` variable. */
class Blocks extends PyObject {
  readonly typeName = 'template';

  constructor(
    readonly session: Session,
    readonly context: Context,
  ) {
    super();
  }

  override attribute(name: string) {
    const node = this.context.blocks.get(name)?.[0];
    return node && new Block(this.session, this.context, node);
  }
}

/** A template that has run: its output, and the macros and variables that it exports. */
class Module extends PyObject {
  readonly typeName = 'template';

  constructor(
    readonly context: Context,
    readonly output: string,
  ) {
    super();
  }

  override text() {
    return this.output;
  }
  override attribute(name: string) {
    return this.context.exported.has(name) ? this.context.variables.get(name) : undefined;
  }
}

function addBlocks({ blocks }: Context, template: Template): void {
  for (const [name, node] of template.blocks) blocks.set(name, [...(blocks.get(name) ?? []), node]);
}

function runWithParents(session: Session, context: Context, { body }: Template): string {
  const frame: Frame = { ...outermostFrame(session, context, body), top: true, layout: {} };
  frame.locals.set('self', new Blocks(session, context));
  return session.nested(() => {
    execute(body.statements, frame);
    const parent = frame.layout?.parent;
    if (parent) {
      // What the parent sets must not change the names that this template's macros already see.
      for (const name of body.mentioned) {
        if (!frame.locals.has(name)) frame.locals.set(name, findVariable(frame, name));
      }
      write(frame, runWithParents(session, context, parent));
    }
    return frame.output.text;
  });
}

/** @param from Where it is included or imported. */
export function runTemplate(
  session: Session,
  template: Template,
  given: Lookup,
  from?: Frame,
): Module {
  const context = newContext(given);
  context.convert = session.environment.dialect?.captures(namesFetched(from));
  addBlocks(context, template);
  const { autoescape } = session;
  session.autoescape = false;
  const output = runWithParents(session, context, template);
  session.autoescape = autoescape;
  return new Module(context, output);
}

/** The first that exists of the templates that `node` names. Only an include may name several. */
function findTemplate(node: Expression, frame: Frame, several: boolean) {
  const named = evaluate(node, frame);
  frame.session.at = node.at;
  const names = several
    ? itemsOf(named)?.filter((name) => !(name instanceof Undefined))
    : undefined;
  for (const name of names ?? [named]) {
    const template = frame.session.template(expectString(name));
    if (template) return { template };
  }
  return { problem: `the template ${repr(named)} was not found` };
}

function requireTemplate(node: Expression, frame: Frame): Template {
  const { template, problem } = findTemplate(node, frame, false);
  return template ?? fail(problem);
}

function moduleOf(template: Template, frame: Frame, withContext: boolean): Value {
  const { session } = frame;
  if (withContext) return runTemplate(session, template, snapshot(frame), frame);
  const module =
    session.modules.get(template) ?? runTemplate(session, template, session.global, frame);
  session.modules.set(template, module);
  return module;
}

export function runExtends(node: StatementOf<'extends'>, frame: Frame): void {
  if (!frame.layout || frame.layout.parent) fail('a template can extend only one other');
  frame.layout.parent = requireTemplate(node.template, frame);
  addBlocks(frame.context, frame.layout.parent);
}

export function runBlock(node: StatementOf<'block'>, frame: Frame): void {
  if (frame.top && frame.layout?.parent) return;
  const { blocks } = frame.context;
  const [latest = node, ...earlier] = blocks.get(node.name) ?? [];
  if (node.required && earlier.length === 0)
    fail(`the required block '${node.name}' is not filled`);
  const context = node.scoped ? { ...newContext(snapshot(frame)), blocks } : frame.context;
  write(frame, expectString(new Block(frame.session, context, latest).call()));
}

export function runInclude(node: StatementOf<'include'>, frame: Frame): void {
  const { template, problem } = findTemplate(node.template, frame, true);
  if (template) write(frame, toText(moduleOf(template, frame, node.withContext)));
  else if (!node.ignoreMissing) fail(problem);
}

export function runImport(node: StatementOf<'import'>, frame: Frame): void {
  const { session } = frame;
  const module = moduleOf(requireTemplate(node.template, frame), frame, node.withContext);
  for (const { name, alias } of node.names) {
    const value = name === undefined ? module : findAttribute(module, name, session);
    const notExported = `the imported template has no '${name ?? ''}', so it is undefined`;
    setVariable(frame, alias, value === undefined ? session.missing(notExported) : value, false);
  }
}
