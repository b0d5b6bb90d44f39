import fs from 'node:fs';
import type { ReadOptions } from '../../../contract/data';
import { errorCode, Failure } from '../../../platform/errors';
import { warn } from '../../../platform/terminal/output';
import { isPlainJson, MAX_INPUT_BYTES, tooLarge } from '../formats/detect';
import type { JqCall } from './arguments';
import { bytesSource, descriptorSource, type Source } from './files';

/** jq's status for input that it cannot parse. */
const BAD_INPUT = 5;
/** How much of a line is waited for before the format is judged. */
const HEAD_BYTES = 65_536;

/** Reads until `enough` says so, or to the end. */
function readUntil(source: Source, enough: (chunk: Uint8Array, size: number) => boolean) {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let chunk = source(); chunk.length > 0; chunk = source()) {
    chunks.push(chunk);
    size += chunk.length;
    if (enough(chunk, size)) return { bytes: Buffer.concat(chunks), ended: false };
  }
  return { bytes: Buffer.concat(chunks), ended: true };
}

/** `yaml` collects the text of each YAML input. */
type Options = ReadOptions & { yaml?: string[] };

/** JSON is left to stream into jq as it comes. Anything else is read whole and converted. */
async function prepare(source: Source, name: string, options: Options) {
  const hasLine = (chunk: Uint8Array) => chunk.includes(0x0a) && chunk.some((byte) => byte > 0x20);
  const head = readUntil(source, (chunk, size) => hasLine(chunk) || size >= HEAD_BYTES);
  const whole = bytesSource(head.bytes, head.ended ? undefined : source);
  if (isPlainJson(head.bytes, name, options.format)) return { source: whole, converted: false };
  const { bytes, ended } = readUntil(whole, (_, size) => size > MAX_INPUT_BYTES);
  const { readAsJson } = await import('../formats/read');
  try {
    if (!ended) throw tooLarge(name, MAX_INPUT_BYTES);
    const { json, yaml, warnings } = await readAsJson(bytes, name, options);
    if (yaml !== undefined) options.yaml?.push(yaml);
    for (const warning of warnings) warn(`${name}: ${warning}`);
    return { source: bytesSource(json), converted: true };
  } catch (error) {
    throw error instanceof Failure ? new Failure(error.message, BAD_INPUT) : error;
  }
}

/** What jq should read in place of a file; nothing where it can open the file itself. */
async function prepareFile(file: string, options: Options): Promise<Source | undefined> {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, 'r');
    const { source, converted } = await prepare(descriptorSource(descriptor), file, options);
    if (converted) return source;
    if (fs.fstatSync(descriptor).isFile()) return undefined;
    // A pipe cannot be read from its start again, so it stays open for jq.
    descriptor = undefined;
    return source;
  } catch (error) {
    // jq meets the same system error, and reports it in its own way.
    if (errorCode(error)) return undefined;
    throw error;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Whether jq will parse its input. Waiting for a stdin that it never reads would hang. */
function parsesInput({ has, program = '' }: JqCall): boolean {
  if (has('--raw-input', 'R') || has('--seq')) return false;
  if (!has('--null-input', 'n')) return true;
  const fromFile = has('--from-file', 'f') && fs.statSync(program, { throwIfNoEntry: false });
  const filter = fromFile && fromFile.isFile() ? fs.readFileSync(program, 'utf8') : program;
  return /(?<![\w.$"])inputs?\b(?!\s*:)/.test(filter);
}

/** Turns the inputs that are not UTF-8 JSON into it, before jq starts. */
export async function prepareInputs(call: JqCall) {
  const files = new Map<string, Source[]>();
  const yaml: string[] | undefined = call.to === 'yaml' ? [] : undefined;
  const read = { ...call.read, yaml };
  const inputs = parsesInput(call) ? call.files : undefined;
  const add = (file: string, source: Source | undefined) => {
    if (source) files.set(file, [...(files.get(file) ?? []), source]);
  };
  for (const file of call.slurpFiles) add(file, await prepareFile(file, { yaml }));
  for (const file of inputs ?? []) if (file !== '-') add(file, await prepareFile(file, read));

  let stdin = descriptorSource(0);
  const readsStdin = inputs && (inputs.length === 0 || inputs.includes('-'));
  // On a terminal, jq's complaint about the filter should not wait for typing.
  if (readsStdin && (call.read.format || !fs.fstatSync(0).isCharacterDevice())) {
    stdin = (await prepare(stdin, 'stdin', read)).source;
  }
  return { stdin, yaml, open: (file: string) => files.get(file)?.shift() };
}
