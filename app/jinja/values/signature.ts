import { fail } from '../errors';
import { Callable, type Keywords, type Runtime, type Value } from './model';

/** A filter, test, method or function. `self` is what it is applied to. */
export type Native<Self = Value> = (
  self: Self,
  args: Value[],
  keywords: Keywords,
  runtime: Runtime,
) => Value;

export type Natives<Self = Value> = Record<string, Native<Self>>;

export const NO_KEYWORDS: Keywords = new Map();

/** Gives the function that lines up a call's arguments with parameters such as `old new count?`. */
export function binder(parameters: string): (args: Value[], keywords: Keywords) => Value[] {
  const written = parameters.split(' ').filter(Boolean);
  const names = written.map((name) => name.replace('?', ''));
  const required = written.filter((name) => !name.endsWith('?')).length;
  return (args, keywords) => {
    if (args.length > names.length) {
      fail(`too many arguments: ${args.length} given, at most ${names.length} taken`);
    }
    if (keywords.size === 0 && args.length >= required) return args;
    // An optional argument that is left out stays a hole, for the receiver's default to fill.
    const bound = [...args];
    for (const [name, value] of keywords) {
      const index = names.indexOf(name);
      if (index < 0) fail(`there is no argument named '${name}'`);
      if (index < args.length) fail(`the argument '${name}' is given twice`);
      bound[index] = value;
    }
    for (let index = 0; index < required; index++) {
      if (bound[index] === undefined) fail(`the argument '${names[index] ?? ''}' is missing`);
    }
    return bound;
  };
}

/** Declares a native by its Python parameters; `?` marks those that have a default in `run`. */
export function takes<Self = Value>(
  parameters: string,
  run: (self: Self, ...args: Value[]) => Value,
): Native<Self> {
  const bind = binder(parameters);
  return (self, args, keywords) => run(self, ...bind(args, keywords));
}

/** Like `takes`, for a native that needs the runtime too. */
export function takesRuntime<Self = Value>(
  parameters: string,
  run: (runtime: Runtime, self: Self, ...args: Value[]) => Value,
): Native<Self> {
  const bind = binder(parameters);
  return (self, args, keywords, runtime) => run(runtime, self, ...bind(args, keywords));
}

/** Looks a template's word up in a table, never in the table's prototype. */
export function lookUp<T>(table: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

export function methodOf<Self>(self: Self, methods: Natives<Self>, name: string) {
  const method = lookUp(methods, name);
  return method && new Callable(name, (...call) => method(self, ...call));
}

/** Natives that are applied to nothing, as values under their names. */
export function functionsOf(natives: Natives<null>): [string, Value][] {
  return Object.keys(natives).map((name) => [name, methodOf(null, natives, name) ?? null]);
}
