import { fail } from '../errors';
import type { Runtime } from '../values/model';
import { Names } from './names';
import {
  bodyOf,
  childrenOf,
  inArguments,
  type Application,
  type Body,
  type Expression,
  type MacroDefinition,
  type Statement,
  type StatementOf,
  type Target,
  type Template,
} from './tree';

/** One body while it is walked. Bodies inside it wait until all its own names are known. */
interface Level {
  body: Body;
  names: Names;
  outer?: Level;
  inner: (() => void)[];
  inLoop: boolean;
  /** Whether its output is collected as a value, as a macro's is. */
  captured: boolean;
  top: boolean;
}

interface Nesting extends Partial<Pick<Level, 'inLoop' | 'captured'>> {
  /** The variables that the body starts with. */
  given?: string[];
  /** Expressions that run in its scope before it does. */
  early?: (Expression | undefined)[];
}

function namesIn(target: Target): string[] {
  if (target.kind === 'unpack') return target.targets.flatMap(namesIn);
  return target.kind === 'variable' ? [target.name] : [];
}

/**
 * Settles what Jinja2 settles before it runs a template: which variables belong to which body,
 * which blocks there are, and that filters and tests exist (under an `if`, only once reached).
 */
class Resolver {
  readonly blocks: Template['blocks'] = new Map();
  readonly free: Template['free'] = new Map();

  constructor(readonly knows: Runtime['knows']) {}

  walk(
    body: Body,
    where: Pick<Level, 'outer' | 'inLoop' | 'captured' | 'top'>,
    prepare?: (level: Level) => void,
  ) {
    const names = new Names(where.outer?.names);
    const level: Level = { body, names, ...where, inner: [] };
    prepare?.(level);
    for (const statement of body.statements) this.#statement(statement, level, false);
    body.mentioned = [...names.mentioned];
    body.hidden = [...names.hidden];
    body.disputed = [...names.disputed];
    for (const walkInner of level.inner) walkInner();
    for (const name of body.reads) where.outer?.body.reads.add(name);
  }

  #nest(body: Body, outer: Level, nesting: Nesting = {}) {
    const { given = [], early = [], inLoop = outer.inLoop, captured = outer.captured } = nesting;
    outer.inner.push(() => {
      this.walk(body, { outer, inLoop, captured, top: false }, (level) => {
        for (const name of given) level.names.mentioned.add(name);
        for (const node of early) this.#read(node, level, false);
      });
    });
  }

  #macro({ parameters, body }: MacroDefinition, level: Level): void {
    const given = parameters.map(({ name }) => name);
    const early = parameters.map(({ fallback }) => fallback);
    this.#nest(body, level, { given, early, inLoop: false, captured: true });
  }

  #check({ kind, name, at }: Application, conditional: boolean): void {
    if (!conditional && !this.knows(kind, name)) fail(`there is no ${kind} named '${name}'`, at);
  }

  #read(node: Expression | undefined, level: Level, conditional: boolean): void {
    if (!node) return;
    if (node.kind === 'name') {
      if (!level.names.knows(node.name) && !this.free.has(node.name))
        this.free.set(node.name, node.at);
      level.names.mentioned.add(node.name);
      level.body.reads.add(node.name);
    }
    if (node.kind === 'apply') this.#check(node.what, conditional);
    for (const child of childrenOf(node)) {
      this.#read(child, level, conditional || node.kind === 'conditional');
    }
  }

  #if({ branches, otherwise }: StatementOf<'if'>, level: Level): void {
    const { names } = level;
    const walk = (parts: { test?: Expression; then: Statement[] }[]) => {
      const branch = (level.names = new Names(names));
      for (const { test, then } of parts) {
        this.#read(test, level, true);
        for (const statement of then) this.#statement(statement, level, true);
      }
      return branch;
    };
    // The first test runs whichever branch is taken.
    this.#read(branches[0]?.test, level, true);
    names.join(walk(branches.slice(0, 1)), walk(branches.slice(1)), walk([{ then: otherwise }]));
    level.names = names;
  }

  #statement(node: Statement, level: Level, conditional: boolean): void {
    const read = (...nodes: (Expression | undefined)[]) => {
      for (const one of nodes) this.#read(one, level, conditional);
    };
    const write = (names: string[]) => {
      if (level.inLoop && names.includes('loop')) fail("'loop' cannot be set in a loop", node.at);
      for (const name of names) level.names.assign(name);
    };
    const nest = (body: Body, nesting?: Nesting) => this.#nest(body, level, nesting);
    switch (node.kind) {
      case 'text':
        break;
      case 'print':
      case 'do':
        read(node.value);
        break;
      case 'if':
        this.#if(node, level);
        break;
      case 'for': {
        const captured = level.captured || node.recursive;
        if (namesIn(node.target).includes('loop')) fail("'loop' cannot be set in a loop", node.at);
        read(node.items);
        nest(bodyOf([]), { early: [node.test] });
        nest(node.body, { given: namesIn(node.target), inLoop: true, captured });
        nest(node.otherwise, { captured });
        break;
      }
      case 'break':
      case 'continue':
        if (!level.inLoop) fail(`'${node.kind}' is outside a loop`, node.at);
        break;
      case 'set':
        read(node.value);
        write(namesIn(node.target));
        break;
      case 'capture':
        for (const filter of node.filters) {
          this.#check(filter, false);
          if (!node.target) read(...inArguments(filter.args));
        }
        if (node.target) write(namesIn(node.target));
        nest(node.body, { captured: true });
        break;
      case 'with':
        read(...node.bindings.map(({ value }) => value));
        nest(node.body, { given: node.bindings.flatMap(({ target }) => namesIn(target)) });
        break;
      case 'autoescape':
        read(node.value);
        nest(node.body);
        break;
      case 'commentOut':
        read(node.test, node.prefix);
        nest(node.body, { inLoop: false, captured: true });
        break;
      case 'macro':
        write([node.macro.name]);
        this.#macro(node.macro, level);
        break;
      case 'callBlock':
        read(node.call);
        this.#macro(node.caller, level);
        break;
      case 'block':
        if (this.blocks.has(node.name)) fail(`the block '${node.name}' is defined twice`, node.at);
        this.blocks.set(node.name, node);
        // A scoped block may be filled elsewhere with something that reads `loop`.
        if (node.scoped) level.body.reads.add('loop');
        this.walk(node.body, { inLoop: false, captured: false, top: false });
        break;
      case 'extends':
        if (!level.top) fail("'extends' belongs at the top level", node.at);
        read(node.template);
        break;
      case 'include':
        if (level.captured && !node.withContext) {
          fail("Jinja2 misplaces the output of an include 'without context' here", node.at);
        }
        read(node.template);
        break;
      case 'import':
        read(node.template);
        write(node.names.map(({ alias }) => alias));
        break;
    }
  }
}

export function resolveScopes(body: Body, knows: Runtime['knows']): Template {
  const resolver = new Resolver(knows);
  resolver.walk(body, { inLoop: false, captured: false, top: true });
  return { body, blocks: resolver.blocks, free: resolver.free };
}
