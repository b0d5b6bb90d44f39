import { reasonOf } from '../../../platform/errors';
import { jsonSpans } from '../json-spans';
import { MIB, readInput, textOf } from '../sources';
import { FieldError, visible, type Outcome, type ValuesOf } from '../tool';

const MAX_BYTES = 16 * MIB;
/** A longer result is shown without colours. */
const MOST_COLORED_SPANS = 10_000;

function check(text: string): void {
  try {
    JSON.parse(text);
  } catch (error) {
    const problem = reasonOf(error).replace(
      /(?: in JSON)? at position (\d+).*/,
      (_, at: string) => {
        const lines = text.slice(0, Number(at)).split('\n');
        return ` at line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
      },
    );
    throw new FieldError('source', visible(problem), 1);
  }
}

export async function run({ source, width }: ValuesOf<'json-indent'>): Promise<Outcome> {
  const text = await textOf(await readInput(source, MAX_BYTES));
  check(text);
  const spans = jsonSpans(text, width);
  return {
    output: `${spans.map((span) => span.text).join('')}\n`,
    gist: 'Valid JSON',
    view: spans.length > MOST_COLORED_SPANS ? undefined : () => [{ kind: 'text', spans }],
    file: { name: 'indented.json' },
  };
}
