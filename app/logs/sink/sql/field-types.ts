import { sqlName } from '../../../contract/sql-text';
import { quantityOf, unitOfName } from '../../entries/quantity';

/** How many of a field's values are of each kind. `none` is a dash or nothing at all. */
export type Kinds = Record<
  'integer' | 'plain' | 'duration' | 'size' | 'boolean' | 'none' | 'text',
  number
>;

export interface FieldSurvey {
  name: string;
  kinds: Kinds;
  /** One of its values that is text. */
  example?: string;
}

/** After a field's key, the key of its amount, where that is not its text. */
export const AMOUNT = '\x01';

const INTEGER = /^-?(?:0|[1-9]\d{0,17})$/;
/** What may be a number. Leading zeros mark a code, and a double would round a long id. */
const NUMBER_START = /^[-+]?(?:(?:0|[1-9]\d{0,17})(?:\.\d+)?|\.\d+)(?![\d.])/;
const BOOLEAN = /^(?:true|false)$/i;

export function newSurvey(name: string): FieldSurvey {
  return {
    name,
    kinds: { integer: 0, plain: 0, duration: 0, size: 0, boolean: 0, none: 0, text: 0 },
  };
}

/** Counts a value. Returns its amount, if it is a number with a unit. */
export function survey(field: FieldSurvey, value: string): number | undefined {
  const { kinds } = field;
  const numeric = NUMBER_START.test(value);
  if (numeric && INTEGER.test(value)) {
    kinds.integer++;
    return undefined;
  }
  const quantity = numeric ? quantityOf(value) : undefined;
  if (quantity && Number.isFinite(quantity.amount)) {
    kinds[quantity.kind]++;
    return /\d$/.test(value) ? undefined : quantity.amount;
  }
  const kind =
    value === '' || value === '-'
      ? 'none'
      : value.length < 6 && BOOLEAN.test(value)
        ? 'boolean'
        : 'text';
  kinds[kind]++;
  if (kind === 'text') field.example ??= value.slice(0, 40);
  return undefined;
}

export function addSurvey(sum: FieldSurvey, { kinds, example }: FieldSurvey): void {
  for (const kind of Object.keys(kinds) as (keyof Kinds)[]) sum.kinds[kind] += kinds[kind];
  sum.example ??= example;
}

export const countOf = ({ kinds }: FieldSurvey) =>
  Object.values(kinds).reduce((sum, count) => sum + count);

/**
 * A field's columns, from the SQL for its text and its amount. One that is mostly numbers is numeric,
 * so that a stray word does not take `>` and `avg` from it. Its words are then in a second column.
 */
export function columnsOf(field: FieldSurvey, text: string, amount: string) {
  const { name, kinds, example } = field;
  const filled = countOf(field) - kinds.none;
  const column = (value: string) => `${value} AS ${sqlName(name)}`;
  if (filled > 0 && kinds.boolean === filled)
    return { columns: [column(`try_cast(${text} AS BOOLEAN)`)] };
  const numbers = kinds.integer + kinds.plain + kinds.duration + kinds.size;
  if (numbers * 2 <= filled || (kinds.duration > 0 && kinds.size > 0))
    return { columns: [column(text)] };

  const bare =
    numbers < filled
      ? `if(regexp_matches(${text}, '^[-+]?(0\\d|\\d{19})|[^\\d.eE+-]'), NULL, ${text})`
      : text;
  // Beside values with units, a bare one is in the unit of the field's name.
  const scale =
    kinds.duration + kinds.size > 0 ? (quantityOf('1', unitOfName(name))?.amount ?? 1) : 1;
  const value =
    numbers === kinds.integer
      ? `try_cast(${bare} AS BIGINT)`
      : `coalesce(${amount}::DOUBLE, try_cast(${bare} AS DOUBLE) * ${scale})`;
  if (numbers === filled) return { columns: [column(value)] };
  const strays = (filled - numbers).toLocaleString('en');
  return {
    columns: [column(value), `${text} AS ${sqlName(`${name}_text`)}`],
    warning: `${name} is NULL where it is not a number (${strays}, such as ${JSON.stringify(example ?? 'true')}); ${name}_text has every value`,
  };
}
