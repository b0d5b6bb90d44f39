import { decodedOutcome } from '../bytes';
import { MAX_TEXT_BYTES, readInput, textOf } from '../sources';
import { FieldError, visible, type Outcome, type ValuesOf } from '../tool';

/** What stands around base64 where people copy it from. */
const WRAPPING =
  /^\s*(?:data:[^,]*;base64,|(?:Authorization:\s*)?Basic\s+)|^-----[^\n]*-----\r?$/gm;

/** Node's own decoder passes over whatever is not base64, and so would hide a wrong input. */
export function decodeBase64(written: string, field: string): Buffer {
  const text = written
    .replace(WRAPPING, '')
    .replace(/\s+/g, '')
    .replace(/^(["'])(.*)\1$/, '$2');
  const stray = /[^\w+/=-]/u.exec(text)?.[0];
  if (stray) throw new FieldError(field, `"${visible(stray)}" is not a base64 character`, 1);
  // Padding ends one value, and another may follow it.
  const values = text.split(/=+/);
  if (values.some((value) => value.length % 4 === 1))
    throw new FieldError(field, 'the base64 has a character too many, or is cut short', 1);
  return Buffer.concat(values.map((value) => Buffer.from(value, 'base64')));
}

function* inLines(text: string, width: number): Generator<string> {
  const piece = width * 1024;
  const line = new RegExp(`.{1,${width}}`, 'g');
  for (let at = 0; at < text.length; at += piece)
    yield text.slice(at, at + piece).replace(line, '$&\n');
}

export async function run(values: ValuesOf<'base64'>): Promise<Outcome> {
  const { direction, source, urlSafe, wrap } = values;
  const input = await readInput(source, MAX_TEXT_BYTES);
  if (direction === 'decode') return decodedOutcome(decodeBase64(await textOf(input), 'source'));
  const text = input.bytes.toString(urlSafe ? 'base64url' : 'base64');
  return { output: wrap ? inLines(text, wrap) : `${text}\n`, file: { name: 'encoded.b64' } };
}
