import {
  jqArguments,
  type Problem,
  type Query,
  type ReadOptions,
  type Source,
} from '../../contract/data';
import type { Progress } from '../../contract/define';
import { Failure } from '../../platform/errors';
import { readLimited } from '../../platform/text/decode';
import { MAX_INPUT_BYTES } from './formats/detect';
import { parseJson } from './formats/json';
import { readAsJson } from './formats/read';
import { SyntaxFault } from './formats/value';
import { share, type Values } from './held';
import {
  capture,
  captureJq,
  reportingSource,
  type Captured,
  type CaptureOptions,
} from './jq/capture';
import { filterProblem, runMessages } from './jq/messages';
import { ParsedInput, suitsParsedInput } from './jq/parsed';
import { sampleOf } from './views/sample';

const RESULT_LIMITS = { maxBytes: 256 * 2 ** 20, maxLines: 2_000_000 };
const MAX_KEYS = 300;
const COMPILE_ERROR = 3;

type Report = (progress: Progress) => void;

function compact(args: string[], input: Uint8Array, options: CaptureOptions = {}) {
  return captureJq(['--compact-output', ...args], input, options);
}

/** Once jq has all of its input, how long it will go on is unknown. */
function reporting(input: Uint8Array, label: string, report: Report) {
  const total = input.length;
  return {
    onRead: (done: number) => report(done < total * 0.95 ? { done, total, label } : { done }),
  };
}

async function readInput(source: Source, options: ReadOptions, report: Report) {
  const [name, bytes] =
    'path' in source
      ? [source.path, await readLimited(source.path, MAX_INPUT_BYTES)]
      : ['the text', Buffer.from(source.text)];
  const { json, yaml, ...reading } = await readAsJson(bytes, name, options);
  const { status, stdout, stderr, lines } = compact(
    ['.'],
    json,
    reporting(json, 'Reading', report),
  );
  if (status !== 0) {
    // jq names the place where it gave up; this parser names the place of the fault.
    parseJson(json.toString(), name);
    throw new Failure(stderr.trim());
  }
  const values: Values = { json: share(stdout), count: lines, sample: share(sampleOf(stdout)) };
  if (yaml !== undefined) values.origin = { yaml: share(Buffer.from(yaml)), filter: '.' };
  return { values, ...reading };
}

/** Reads input of any format, and has jq write it in the one form that the views scan. */
export async function openInput(source: Source, options: ReadOptions, report: Report) {
  try {
    return { opened: await readInput(source, options, report) };
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    const problem: Problem = { message: error.reason, line: error.line, column: error.column };
    return { problem };
  }
}

function checkArguments({ args }: Query): void {
  for (const { name, value, json } of args) {
    if (json && parseJson(value, `$${name}`).length !== 1) {
      throw new Failure(`$${name}: give one JSON value`);
    }
  }
}

function answerOf({ status, stdout, stderr, lines, cut }: Captured, query: Query) {
  const filter = jqArguments(query).at(-1) ?? '';
  if (status === COMPILE_ERROR && /compile errors?\n$/.test(stderr)) {
    const problem = filterProblem(stderr, filter);
    // A filter that starts with a minus was given a space before it.
    if (problem.line === 1 && problem.column) problem.column -= filter.length - query.filter.length;
    return { problem };
  }
  const values: Values = { json: share(stdout), count: lines };
  // jq's status tells of the last input only.
  const failed = status !== 0 || /^jq: error/m.test(stderr);
  return { ran: { values, messages: runMessages(stderr), failed, cut } };
}

export function runQuery(input: Buffer, query: Query, report: Report, checkStop?: () => void) {
  checkArguments(query);
  const options = { ...RESULT_LIMITS, ...reporting(input, 'Running', report), checkStop };
  return answerOf(compact(jqArguments(query), input, options), query);
}

export function parseInput(input: Buffer, report: Report): ParsedInput {
  return new ParsedInput(reportingSource(input, reporting(input, 'Parsing', report).onRead));
}

/** The same answer as `runQuery` gives, or none where only that can give it. */
export function runParsed(input: ParsedInput, query: Query, checkStop?: () => void) {
  if (!suitsParsedInput(query.filter)) return undefined;
  checkArguments(query);
  const args = jqArguments({ ...query, slurp: false });
  // Without input, jq only compiles. A fault is placed in the filter as it was typed.
  const compiled = compact(args, Buffer.alloc(0));
  if (compiled.status !== 0) return answerOf(compiled, query);
  const [options, filter = '.'] = [['--compact-output', ...args.slice(0, -1)], args.at(-1)];
  const ran = capture((write) => input.run(filter, query.slurp, options, write), {
    ...RESULT_LIMITS,
    checkStop,
  });
  return ran.status === 0 ? answerOf(ran, query) : undefined;
}

/** The keys of the objects that a query gives, in the order in which they are met. */
export function keysOf(sample: Buffer, query: Query): string[] {
  const filter = `(${query.filter}\n)? | objects | keys_unsorted[]`;
  const { stdout } = compact(jqArguments({ ...query, filter }), sample, { maxLines: 20_000 });
  const keys = [...new Set(stdout.toString().split('\n'))].filter((key) => key.startsWith('"'));
  return keys.slice(0, MAX_KEYS).map((key) => JSON.parse(key) as string);
}

export function builtinNames(): string[] {
  const { stdout } = compact(['-n', 'builtins | map(split("/")[0]) | unique'], Buffer.alloc(0));
  return JSON.parse(stdout.toString()) as string[];
}
