import type { Statement, StatementOf } from '../syntax/tree';
import { expectString, Markup, type Value } from '../values/model';
import { isTrue } from '../values/sequences';
import { strip } from '../values/strings';
import { toHtml, toText } from '../values/text';
import { applyTo, assign, evaluate, evaluateCall } from './evaluate';
import { capturedText, capturingFrame, innerFrame, setVariable, write, type Frame } from './frame';
import { runLoop } from './loops';
import { Macro } from './macros';
import { runBlock, runExtends, runImport, runInclude } from './templates';

/** How statements ended, if not by running out. */
export type Exit = 'break' | 'continue' | undefined;

/** What a `filter` or a `call` block gave. Jinja2 itself takes only text. */
function writeResult(frame: Frame, value: Value): void {
  write(frame, frame.session.environment.dialect ? toText(value) : expectString(value));
}

/** A `set` block, or a `filter` block, which has no target. */
function runCapture({ target, filters, body }: StatementOf<'capture'>, frame: Frame): Exit {
  const inner = capturingFrame(frame, body);
  if (!target) inner.layout = frame.layout;
  const exit = execute(body.statements, inner);
  if (exit) return exit;
  let value = capturedText(inner, frame.autoescape);
  for (const filter of filters) value = applyTo(value, filter, inner);
  if (target) assign(target, frame.session.autoescape ? new Markup(toText(value)) : value, frame);
  else writeResult(frame, value);
  return undefined;
}

function runAutoescape({ value, body }: StatementOf<'autoescape'>, frame: Frame): Exit {
  const { session } = frame;
  const before = session.autoescape;
  const autoescape = (session.autoescape = isTrue(evaluate(value, frame)));
  const exit = execute(body.statements, { ...innerFrame(frame, body), autoescape });
  session.autoescape = before;
  return exit;
}

function runCommentOut({ test, prefix, body }: StatementOf<'commentOut'>, frame: Frame): void {
  const wanted = isTrue(evaluate(test, frame));
  const mark = prefix ? toText(evaluate(prefix, frame)) : '#';
  const inner = { ...capturingFrame(frame, body), layout: frame.layout };
  execute(body.statements, inner);
  const comment = (line: string) => (wanted && strip(line, 'left') ? `${mark} ${line}` : line);
  write(frame, inner.output.text.replace(/[^\n]+/g, comment));
}

function run(node: Statement, frame: Frame): Exit {
  switch (node.kind) {
    case 'text':
      if (!frame.layout?.parent) write(frame, node.text);
      return;
    case 'print': {
      if (frame.layout?.parent) return;
      const value = evaluate(node.value, frame);
      frame.session.at = node.value.at;
      const { dialect } = frame.session.environment;
      if (dialect) write(frame, dialect.print(value, node.value));
      else write(frame, frame.autoescape ? toHtml(value) : toText(value));
      return;
    }
    case 'if': {
      const branch = node.branches.find(({ test }) => isTrue(evaluate(test, frame)));
      return execute(branch?.then ?? node.otherwise, frame);
    }
    case 'for':
      return runLoop(node, evaluate(node.items, frame), frame, 1);
    case 'break':
    case 'continue':
      return node.kind;
    case 'capture':
      return runCapture(node, frame);
    case 'autoescape':
      return runAutoescape(node, frame);
    case 'with': {
      const inner = innerFrame(frame, node.body);
      for (const { target, value } of node.bindings) assign(target, evaluate(value, frame), inner);
      return execute(node.body.statements, inner);
    }
    case 'do':
      evaluate(node.value, frame);
      return;
    case 'set':
      assign(node.target, evaluate(node.value, frame), frame);
      return;
    case 'macro':
      setVariable(frame, node.macro.name, new Macro(node.macro, frame));
      return;
    case 'callBlock':
      writeResult(frame, evaluateCall(node.call, frame, new Macro(node.caller, frame)));
      return;
    case 'commentOut':
      runCommentOut(node, frame);
      return;
    case 'block':
      runBlock(node, frame);
      return;
    case 'extends':
      runExtends(node, frame);
      return;
    case 'include':
      runInclude(node, frame);
      return;
    case 'import':
      runImport(node, frame);
      return;
  }
}

export function execute(statements: Statement[], frame: Frame): Exit {
  for (const statement of statements) {
    frame.session.at = statement.at;
    const exit = run(statement, frame);
    if (exit) return exit;
  }
  return undefined;
}
