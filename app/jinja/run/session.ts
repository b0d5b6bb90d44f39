import { fail, type Place } from '../errors';
import { FILTERS, GLOBALS, TESTS } from '../library';
import { checkLimit } from '../limits';
import type { Source, Syntax } from '../syntax/lexer';
import { parse } from '../syntax/parser';
import { resolveScopes } from '../syntax/scopes';
import type { Expression, Template } from '../syntax/tree';
import { Undefined, type Keywords, type Runtime, type Value } from '../values/model';
import { lookUp, type Natives } from '../values/signature';

export type Lookup = (name: string) => Value | undefined;

/** All that a template can reach. The interpreter itself does no I/O. */
export interface Environment {
  syntax: Syntax;
  /** Using an undefined value is an error, not a warning. */
  strict: boolean;
  /** Seen by the template and its includes, but by imports only `with context`. */
  variables: Lookup;
  /** Seen everywhere. */
  globals: ReadonlyMap<string, Value>;
  /** These come before the built-in ones. */
  filters: Natives;
  /** These replace the built-in ones. */
  tests?: Natives;
  /** Finds a template by the name in an `include`, `import` or `extends`. */
  load: (name: string) => Source | undefined;
  dialect?: Dialect;
}

/**
 * Where Ansible departs from Jinja2. With one, undefined values chain, and a variable is fetched
 * anew by each body that mentions it, unless a body around that one does too.
 */
export interface Dialect {
  /** The text for `{{ node }}`. */
  print: (value: Value, node: Expression) => string;
  /** An attribute that a value has only here. */
  attribute: (value: Value, name: string) => Value | undefined;
  /**
   * What the text of a macro or a `set` block becomes, in a template that starts now.
   * @param fetched The variables that Jinja2 has fetched by then, to run the bodies around it.
   */
  captures: (fetched: string[]) => ((text: string) => Value) | undefined;
}

export interface Warning {
  message: string;
  place: Place;
}

const MAX_WARNINGS = 100;

/** The state of one render, shared by all the templates in it. */
export class Session implements Runtime {
  /** The expression that is running. */
  at: Place;
  autoescape = false;
  readonly warnings = new Map<string, Warning>();
  /** What was imported without context runs once. */
  readonly modules = new Map<Template, Value>();
  readonly #templates = new Map<string, Template | undefined>();
  #steps = 0;
  #depth = 0;

  constructor(
    readonly environment: Environment,
    file: string,
  ) {
    this.at = { file, line: 1, column: 1 };
  }

  readonly global: Lookup = (name) => this.environment.globals.get(name) ?? GLOBALS.get(name);

  compile(source: Source): Template {
    const body = parse(source, this.environment.syntax);
    return resolveScopes(body, (kind, name) => this.knows(kind, name));
  }

  template(name: string): Template | undefined {
    if (!this.#templates.has(name)) {
      const source = this.environment.load(name);
      this.#templates.set(name, source && this.compile(source));
    }
    return this.#templates.get(name);
  }

  step(): void {
    checkLimit('steps', ++this.#steps);
  }

  /** Runs something that may recurse: a macro, a block, an include. */
  nested<T>(work: () => T): T {
    this.step();
    checkLimit('depth', ++this.#depth);
    const { at } = this;
    const result = work();
    this.at = at;
    this.#depth--;
    return result;
  }

  missing(message: string): Undefined {
    return new Undefined(
      message,
      this.at,
      this.#onUndefined,
      this.environment.dialect !== undefined,
    );
  }

  readonly #onUndefined = (value: Undefined) => {
    if (this.environment.strict) value.raise();
    const { message, place = this.at } = value;
    const key = `${place.file}:${place.line}:${place.column}`;
    if (this.warnings.size < MAX_WARNINGS && !this.warnings.has(key)) {
      this.warnings.set(key, { message, place });
    }
  };

  #native(kind: 'filter' | 'test', name: string) {
    const { filters, tests = TESTS } = this.environment;
    return kind === 'filter'
      ? (lookUp(filters, name) ?? lookUp(FILTERS, name))
      : lookUp(tests, name);
  }

  knows(kind: 'filter' | 'test', name: string): boolean {
    return this.#native(kind, name) !== undefined;
  }

  apply(kind: 'filter' | 'test', name: string, value: Value, args: Value[], keywords: Keywords) {
    const native = this.#native(kind, name) ?? fail(`there is no ${kind} named '${name}'`);
    return native(value, args, keywords, this);
  }
}
