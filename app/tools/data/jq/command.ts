import fs from 'node:fs';
import type { Command } from 'commander';
import { errorCode, Failure, reasonOf } from '../../../platform/errors';
import { addExamples } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { Sink } from '../sink';
import { parseJqArguments } from './arguments';
import { blocking, type Streams } from './files';
import { prepareInputs } from './inputs';
import { runJq } from './machine';
import { filterProblem } from './messages';

const COMPILE_ERROR = 3;
const FLUSH_BYTES = 65_536;
const MAX_CONVERTED_MIB = 256;

const OPTIONS: [flags: string, purpose: string][] = [
  ['-n, --null-input', 'run once on null; `input` and `inputs` read the input'],
  ['-R, --raw-input', 'read each line as a string'],
  ['-s, --slurp', 'read all values into one array'],
  ['-c, --compact-output', 'one value a line'],
  ['-r, --raw-output', 'write strings without quotes'],
  ['-j, --join-output', 'as -r, with no newlines'],
  ['-S, --sort-keys', 'sort the keys of objects'],
  ['-e, --exit-status', 'exit 1 if the last result is false or null, 4 if there is none'],
  ['-f, --from-file', 'read the filter from the file named in its place'],
  ['--arg <name> <text>', 'set $name; also --argjson, --slurpfile and --rawfile'],
  ['--from <format>', 'json, yaml, toml or csv (default: by name and content)'],
  ['--to <format>', 'write the results as yaml, flat or csv, once all are there'],
  ['--no-header', 'CSV: give each row as an array'],
  ['--strings', 'CSV: keep every cell as text'],
];

function writeAll(descriptor: number, bytes: Uint8Array): void {
  try {
    for (let at = 0; at < bytes.length;) at += blocking(() => fs.writeSync(descriptor, bytes, at));
  } catch (error) {
    if (errorCode(error) === 'EPIPE') process.exit(0);
    throw new Failure(`cannot write the output: ${reasonOf(error)}`, 2);
  }
}

/** jq blocks the thread, so its output bypasses Node's streams. */
function standardOutput(unbuffered: boolean) {
  const held = new Sink();
  const said = new Sink();
  function flush() {
    const { bytes } = held;
    held.length = 0;
    writeAll(1, bytes);
  }
  const write: Streams['write'] = (stream, bytes) => {
    if (stream === 'stdout') {
      held.add(bytes);
      if (unbuffered || held.length >= FLUSH_BYTES) flush();
    } else {
      flush();
      writeAll(2, bytes);
      if (said.length < FLUSH_BYTES) said.add(bytes);
    }
  };
  return { write, flush, stderr: () => said.bytes.toString() };
}

/** Holds the results back in `results`, since a table needs all its rows to know its columns. */
function collecting(results: Sink, write: Streams['write']): Streams['write'] {
  return (stream, bytes) => {
    if (stream === 'stdout') results.add(bytes);
    else write(stream, bytes);
    if (results.length > MAX_CONVERTED_MIB * 2 ** 20) {
      throw new Failure(`--to is limited to results of ${MAX_CONVERTED_MIB} MiB`, 2);
    }
  };
}

async function jq(given: string[], command: Command): Promise<void> {
  const call = parseJqArguments(given);
  if (call.has('--help', 'h')) command.help();
  // This build of jq was compiled without its version number.
  if (call.has('--version', 'V')) return print('jq-1.7\n');

  const { stdin, open, yaml: sources = [] } = await prepareInputs(call);
  const terminal = process.stdout.isTTY;
  const { write: direct, flush, stderr } = standardOutput(terminal || call.has('--unbuffered'));
  const results = new Sink();
  const write = call.to ? collecting(results, direct) : direct;
  // Results so far are written before waiting for more input, so `tail -f | sysdeck jq` flows.
  const flushThenRead = () => {
    flush();
    return stdin();
  };
  try {
    process.exitCode = runJq(call.args, { stdin: flushThenRead, write, terminal, open });
  } finally {
    flush();
  }
  if (call.to && results.length > 0) {
    const { textOf } = await import('../views/text');
    // What a filter's file or its arguments hold is not known here.
    const known =
      !call.has('--from-file', 'f') && !call.args.some((arg) => /^--(?:\w*arg|rawfile)/.test(arg));
    const filter = known ? (call.program ?? '.') : undefined;
    writeAll(1, textOf(results.bytes, call.to, { sources, filter }));
  }
  if (process.exitCode === COMPILE_ERROR && call.program && !call.has('--from-file', 'f')) {
    const { line, column } = filterProblem(stderr(), call.program);
    if (line && column) warn(`the filter has an error at line ${line}, column ${column}`);
  }
}

export function define(command: Command): void {
  // jq reads its own options; they are only described here.
  command.parseOptions = (operands) => ({ operands, unknown: [] });
  const lines = OPTIONS.map(([flags, purpose]) => `  ${flags.padEnd(22)}${purpose}\n`);
  command
    .helpOption(false)
    .usage('[options] FILTER [FILE...]')
    .argument('[arguments...]')
    .addHelpText('after', `\nOptions:\n${lines.join('')}Every other option of jq 1.7 works too.`)
    .action((given: string[]) => jq(given, command));
  addExamples(command, [
    ["jq -r '.services | keys[]' compose.yaml", 'list the services of a YAML file'],
    ["jq 'map(select(.load > 2))' hosts.csv", 'pick rows of a CSV file'],
    ["jq --to csv '.hosts' fleet.json", 'turn a list of records into CSV'],
    [`jq -e --arg id db '.[$id].up' status.json`, 'test a field in a script'],
  ]);
}
