import { fail } from '../errors';
import type { MacroDefinition } from '../syntax/tree';
import { Dict } from '../values/dict';
import { PyObject, Tuple, type Keywords, type Value } from '../values/model';
import { lookUp } from '../values/signature';
import { evaluate } from './evaluate';
import { execute } from './execute';
import { capturedText, capturingFrame, type Frame } from './frame';

/** A macro, or the body of a `call` block. It sees the variables around its definition. */
export class Macro extends PyObject {
  readonly typeName = 'macro';

  constructor(
    readonly definition: MacroDefinition,
    readonly home: Frame,
  ) {
    super();
  }

  /** A macro takes extra arguments, or a caller, only if its body reads them. */
  #takes(special: 'varargs' | 'kwargs' | 'caller'): boolean {
    const { parameters, body } = this.definition;
    return body.reads.has(special) && !parameters.some(({ name }) => name === special);
  }

  #bind(args: Value[], keywords: Keywords, frame: Frame): void {
    const { name: macro, parameters } = this.definition;
    const { locals, session } = frame;
    const { reads } = this.definition.body;
    const takesMore = reads.has('caller') || reads.has('kwargs') || reads.has('varargs');
    if (!takesMore && keywords.size === 0 && args.length === parameters.length) {
      parameters.forEach(({ name }, i) => locals.set(name, args[i]));
      return;
    }
    const extra = new Map(keywords);
    const take = (name: string) => {
      const value = extra.get(name);
      extra.delete(name);
      return value;
    };
    parameters.forEach(({ name }, i) => locals.set(name, i < args.length ? args[i] : take(name)));
    if (this.#takes('caller')) {
      locals.set(
        'caller',
        take('caller') ?? session.missing(`${macro} was not used in a call block`),
      );
    }
    const [unknown] = extra.keys();
    if (this.#takes('kwargs')) locals.set('kwargs', new Dict(extra));
    else if (unknown === 'caller') fail(`${macro} never calls caller()`);
    else if (unknown) fail(`${macro} takes no argument '${unknown}', or it is given twice`);
    if (this.#takes('varargs')) locals.set('varargs', new Tuple(args.slice(parameters.length)));
    else if (args.length > parameters.length) {
      fail(`too many arguments: ${args.length} given, ${macro} takes ${parameters.length}`);
    }
    for (const { name, fallback } of parameters) {
      if (locals.get(name) !== undefined) continue;
      const notGiven = `the argument '${name}' of ${macro} is undefined`;
      locals.set(name, fallback ? evaluate(fallback, frame) : session.missing(notGiven));
    }
  }

  override call(args: Value[], keywords: Keywords) {
    const { body } = this.definition;
    const frame = capturingFrame(this.home, body);
    frame.session.nested(() => {
      this.#bind(args, keywords, frame);
      execute(body.statements, frame);
    });
    return capturedText(frame, frame.session.autoescape);
  }

  override repr() {
    const { name } = this.definition;
    return `<Macro ${name === 'caller' ? 'anonymous' : `'${name}'`}>`;
  }

  override attribute(name: string) {
    const attributes = {
      name: this.definition.name,
      arguments: new Tuple(this.definition.parameters.map((parameter) => parameter.name)),
      catch_kwargs: this.#takes('kwargs'),
      catch_varargs: this.#takes('varargs'),
      caller: this.definition.body.reads.has('caller'),
    };
    return lookUp<Value>(attributes, name);
  }
}
