import { fail, TemplateError, UndefinedError } from '../errors';
import { render } from '../render';
import type { Dialect, Environment } from '../run/session';
import { USUAL_DELIMITERS, type Source, type Syntax } from '../syntax/lexer';
import { copyValue, Dict } from '../values/dict';
import { numberOf, Undefined, type Value } from '../values/model';
import type { Natives } from '../values/signature';
import { readHeader } from './header';
import { globalsFor, type Lookups } from './lookups';
import { LazyDict, Unsafe, Vaulted } from './marked-values';
import { handsOn, staysText, textOf, valueFromText } from './printing';
import { pythonAttribute } from './python-attributes';
import type { TextKinds } from './text-kinds';

/** Values and `template` lookups inside each other. */
const MAX_DEPTH = 100;

/** A variable as it was written, and where. */
export interface Definition {
  value: Value;
  origin: string;
}

/** What all the variables of one render share. */
export interface Setting {
  syntax: Syntax;
  load: Environment['load'];
  filters: Natives;
  tests: Natives;
  lookups: Lookups;
  kinds: TextKinds;
  /** The text inside a vault. */
  decrypt: (envelope: string) => string;
  /** The values and templates that are being worked out, the outermost first. */
  open: { owner: Variables; name: string }[];
}

/** Ansible's syntax, which a `#jinja2:` header may change. */
export function ansibleSyntax(lstripBlocks = false): Syntax {
  const noPrefixes = { lineStatementPrefix: '', lineCommentPrefix: '' };
  return { ...noPrefixes, trimBlocks: true, lstripBlocks, dropFinalNewline: true };
}

export function undefinedValue(message: string): Undefined {
  return new Undefined(message, undefined, (value) => value.raise(), true);
}

function finalNewlines(text: string): number {
  let count = 0;
  while (text[text.length - 1 - count] === '\n') count++;
  return count;
}

/** One host's variables. A value that is a template is rendered when it is first used. */
export class Variables {
  readonly #known = new Map<string, Value>();
  readonly #globals = globalsFor(this);
  readonly #valueSyntax: Syntax;
  /** Whether a value has been rendered. */
  #hasRendered = false;

  constructor(
    readonly setting: Setting,
    readonly definitionOf: (name: string) => Definition | undefined,
    readonly names: () => string[],
    readonly syntax = setting.syntax,
  ) {
    this.#valueSyntax = { ...syntax, literalBackslashes: true };
  }

  /** A copy of the variable. It is undefined if its template uses something that is. */
  readonly get = (name: string): Value | undefined => {
    if (name === 'vars') return new LazyDict(this.names(), (one) => this.#asWritten(one));
    const definition = this.definitionOf(name);
    if (!definition) return undefined;
    if (!this.#known.has(name)) this.#known.set(name, this.#evaluate(name, definition));
    return copyValue(this.#known.get(name) ?? null);
  };

  /** As `vars` has it. */
  #asWritten(name: string): Value | undefined {
    const definition = this.definitionOf(name);
    return definition && this.#walk(definition.value, (text) => text);
  }

  /** As `hostvars` has it: text that uses something undefined stays as it is. */
  getLeniently(name: string): Value | undefined {
    const definition = this.definitionOf(name);
    const lenient = (text: string) => {
      try {
        return this.fromText(text);
      } catch (error) {
        if (error instanceof UndefinedError) return text;
        throw error;
      }
    };
    return definition && this.#walk(definition.value, lenient);
  }

  #evaluate(name: string, { value, origin }: Definition): Value {
    try {
      return this.within(name, () => this.expand(value));
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      if (!error.message.includes(', in the value of ')) {
        error.message += `, in the value of ${name} (${origin})`;
      }
      if (error instanceof UndefinedError) return undefinedValue(error.message);
      throw error;
    }
  }

  /** Works something out that may lead back to itself. */
  within<T>(name: string, work: () => T): T {
    const { open } = this.setting;
    const first = open.findIndex((one) => one.owner === this && one.name === name);
    if (first >= 0) {
      const cycle = [...open.slice(first).map((one) => one.name), name];
      fail(`a value depends on itself: ${cycle.join(' → ')}`);
    }
    if (open.length >= MAX_DEPTH) fail(`past the limit of ${MAX_DEPTH} values inside each other`);
    open.push({ owner: this, name });
    try {
      return work();
    } finally {
      open.pop();
    }
  }

  /** A new value with every template in it rendered. */
  expand(value: Value): Value {
    return this.#walk(value, (text) => this.fromText(text));
  }

  #walk(value: Value, change: (text: string) => Value): Value {
    const { kinds, decrypt } = this.setting;
    if (typeof value === 'string') return change(value);
    if (value instanceof Unsafe)
      return this.#walk(value.value, (text) => kinds.mark(text, 'unsafe'));
    if (value instanceof Vaulted) return kinds.mark(decrypt(value.envelope), 'vaulted');
    if (Array.isArray(value)) return value.map((item) => this.#walk(item, change));
    if (!(value instanceof Dict) || value instanceof LazyDict) return value;
    return value.mapValues((item) => this.#walk(item, change));
  }

  /** The text for a lookup's argument, which is rendered once more unless it is unsafe. */
  expandAgain(value: Value): Value {
    const { kinds } = this.setting;
    return this.#walk(value, (text) =>
      this.isTemplate(text) && !kinds.isUnsafe(text) ? this.fromText(text) : text,
    );
  }

  isTemplate(text: string): boolean {
    const { block, variable, comment } = this.syntax.delimiters ?? USUAL_DELIMITERS;
    return text.includes(variable[0]) || text.includes(block[0]) || text.includes(comment[0]);
  }

  /** A lone `{{ name }}` keeps a number, a boolean or null, but only one that is written as such. */
  #alone(text: string): Value | undefined {
    const name = /^\{\{\s*(\w+)\s*\}\}\n?$/.exec(text)?.[1];
    const value = name === undefined ? undefined : this.definitionOf(name)?.value;
    return value === null || (value !== undefined && numberOf(value) !== undefined)
      ? value
      : undefined;
  }

  #needsRendering(value?: Value): boolean {
    if (typeof value === 'string')
      return this.isTemplate(value) && this.#alone(value) === undefined;
    if (Array.isArray(value)) return value.some((item) => this.#needsRendering(item));
    const isPlainDict = value instanceof Dict && !(value instanceof LazyDict);
    return isPlainDict && value.entries().some(([, item]) => this.#needsRendering(item));
  }

  /** The value of text from a file of variables. */
  fromText(text: string): Value {
    if (!this.isTemplate(text)) return this.setting.kinds.mark(text, 'written');
    const alone = this.#alone(text);
    if (alone !== undefined) return alone;
    this.#hasRendered = true;
    try {
      return this.#render({ file: '', text }, this.#valueSyntax, true);
    } catch (error) {
      // The place of the template's own expression says more than one inside a value.
      if (error instanceof TemplateError && error.place?.file === '') error.place = undefined;
      throw error;
    }
  }

  /** What the `template` lookup gives. */
  fromFile(source: Source, converts: boolean): Value {
    if (!this.isTemplate(source.text)) return source.text;
    const alone = this.#alone(source.text);
    return alone === undefined ? this.#render(source, this.syntax, converts) : alone;
  }

  /** What the `template` module writes. */
  renderFile(source: Source): string {
    return this.#render(source, this.syntax, false) as string;
  }

  /** What a template sees of these variables. */
  environment(syntax = this.syntax, dialect?: Dialect): Environment {
    const { load, filters, tests } = this.setting;
    return {
      syntax,
      strict: true,
      variables: this.get,
      globals: this.#globals,
      filters,
      tests,
      load,
      dialect,
    };
  }

  /** @param converts Text that spells a list, a dict or a boolean becomes one. */
  #render(whole: Source, usual: Syntax, converts: boolean): Value {
    const { kinds } = this.setting;
    const { source, syntax } = readHeader(whole, usual);
    const printed: { count: number; kept?: string; passed?: string; unsafe?: boolean } = {
      count: 0,
    };
    // Rendering a value leaves Ansible's environment converting, for the macros of later includes.
    const leftConverting = (fetched: string[]) =>
      source === whole &&
      fetched.length > 0 &&
      (this.#hasRendered ||
        fetched.some((name) => this.#needsRendering(this.definitionOf(name)?.value)));
    const dialect: Dialect = {
      print(value, node) {
        printed.count++;
        if (converts && typeof value === 'string' && staysText(node, value, kinds))
          printed.kept = value;
        if (typeof value === 'string' && handsOn(node)) printed.passed = value;
        printed.unsafe ||= kinds.is(value, 'unsafe');
        return textOf(value);
      },
      attribute: (value, name) => pythonAttribute(value, name, kinds),
      captures: (fetched) => (converts || leftConverting(fetched) ? valueFromText : undefined),
    };
    const { text } = render(source, this.environment(syntax, dialect));
    const isKept = printed.count === 1 && text === printed.kept;
    const value = converts && !isKept ? valueFromText(text) : text;
    if (typeof value !== 'string') return value;
    const lost = Math.max(0, finalNewlines(whole.text) - finalNewlines(value));
    const restored = value + (syntax.newline ?? '\n').repeat(lost);
    if (!converts) return restored;
    if (isKept && lost === 0) return kinds.mark(restored, 'kept');
    if (printed.unsafe) return kinds.mark(restored, 'unsafe');
    const isAsWritten =
      printed.count === 1 && restored === printed.passed && kinds.is(restored, 'written');
    return isAsWritten ? restored : kinds.mark(restored, 'rendered');
  }
}
