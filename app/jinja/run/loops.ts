import { fail } from '../errors';
import { bodyOf, type StatementOf } from '../syntax/tree';
import { equals } from '../values/compare';
import {
  Callable,
  PyObject,
  Tuple,
  type Keywords,
  type Runtime,
  type Value,
} from '../values/model';
import { isTrue, iterate } from '../values/sequences';
import { binder } from '../values/signature';
import { assign, evaluate } from './evaluate';
import { execute, type Exit } from './execute';
import { capturedText, capturingFrame, innerFrame, type Frame } from './frame';

const bindRecursion = binder('iterable');
const NO_BODY = bodyOf([]);

/** The `loop` variable. It reads ahead only when asked, as a filter may depend on the body. */
class Loop extends PyObject {
  readonly typeName = 'loop';
  #index = -1;
  #current?: Value;
  #previous?: Value;
  /** Items that were read ahead, the next one last. */
  #ahead: Value[] = [];
  #lastChanged?: Tuple;

  constructor(
    readonly items: Iterator<Value>,
    readonly depth: number,
    readonly recurse?: (items: Value) => Value,
  ) {
    super();
  }

  #read(): Value | undefined {
    const next = this.items.next();
    return next.done ? undefined : next.value;
  }

  #peek(): Value | undefined {
    const next = this.#ahead.length > 0 ? this.#ahead.pop() : this.#read();
    if (next !== undefined) this.#ahead.push(next);
    return next;
  }

  advance(): Value | undefined {
    this.#previous = this.#current;
    this.#index++;
    return (this.#current = this.#ahead.length > 0 ? this.#ahead.pop() : this.#read());
  }

  override size() {
    const rest: Value[] = [];
    for (let item; (item = this.#read()) !== undefined;) rest.push(item);
    if (rest.length > 0) this.#ahead = rest.reverse().concat(this.#ahead);
    return this.#index + 1 + this.#ahead.length;
  }

  override repr() {
    return `<LoopContext ${this.#index + 1}/${this.size()}>`;
  }

  override call(args: Value[], keywords: Keywords) {
    if (!this.recurse) fail("a loop must be marked 'recursive' to be called");
    return this.recurse(bindRecursion(args, keywords)[0] ?? null);
  }

  override attribute(name: string, runtime: Runtime): Value | undefined {
    const index = this.#index;
    const or = (item: Value | undefined, message: string) =>
      item === undefined ? runtime.missing(message) : item;
    switch (name) {
      case 'index':
        return BigInt(index + 1);
      case 'index0':
        return BigInt(index);
      case 'revindex':
        return BigInt(this.size() - index);
      case 'revindex0':
        return BigInt(this.size() - index - 1);
      case 'length':
        return BigInt(this.size());
      case 'first':
        return index === 0;
      case 'last':
        return this.#peek() === undefined;
      case 'depth':
        return BigInt(this.depth);
      case 'depth0':
        return BigInt(this.depth - 1);
      case 'previtem':
        return or(this.#previous, 'there is no previous item');
      case 'nextitem':
        return or(this.#peek(), 'there is no next item');
      case 'cycle':
        return new Callable(name, (args) => {
          return args.length > 0 ? (args[index % args.length] ?? null) : fail('nothing to cycle');
        });
      case 'changed':
        return new Callable(name, (args) => {
          const before = this.#lastChanged;
          this.#lastChanged = new Tuple(args);
          return !before || !equals(before, this.#lastChanged);
        });
      default:
        return undefined;
    }
  }
}

function* passing({ test, target }: StatementOf<'for'>, items: Iterable<Value>, frame: Frame) {
  for (const item of items) {
    frame.session.step();
    if (!test) {
      yield item;
      continue;
    }
    const inner = innerFrame(frame, NO_BODY);
    assign(target, item, inner);
    // Jinja2 packs what it unpacked again, so `loop.previtem` is then a tuple.
    const kept = target.kind === 'unpack' && Array.isArray(item) ? new Tuple(item) : item;
    if (isTrue(evaluate(test, inner))) yield kept;
  }
}

export function runLoop(node: StatementOf<'for'>, items: Value, frame: Frame, depth: number): Exit {
  const { session } = frame;
  const { body, otherwise, recursive } = node;
  function recurse(children: Value): Value {
    const inner = capturingFrame(frame, NO_BODY);
    session.nested(() => runLoop(node, children, inner, depth + 1));
    return capturedText(inner, frame.autoescape);
  }
  session.at = node.items.at;
  const loop = new Loop(
    passing(node, iterate(items), frame),
    depth,
    recursive ? recurse : undefined,
  );
  const wantsLoop = recursive || body.reads.has('loop');
  // As in Jinja2, `else` also runs if every turn was cut short by `break` or `continue`.
  let completedOne = false;
  for (let item; (item = loop.advance()) !== undefined;) {
    const inner = innerFrame(frame, body);
    if (wantsLoop) inner.locals.set('loop', loop);
    session.at = node.at;
    assign(node.target, item, inner);
    const exit = execute(body.statements, inner);
    if (exit === 'break') break;
    completedOne ||= !exit;
  }
  return completedOne ? undefined : execute(otherwise.statements, innerFrame(frame, otherwise));
}
