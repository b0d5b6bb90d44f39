/** Leading zeros and plus signs mark codes and phone numbers, which stay text. */
export const POINT_NUMBER =
  /^-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}\s\d{3})(?:\.\d+)?(?:[eE][+-]?\d{1,3})?$/;
export const COMMA_NUMBER = /^-?(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[.\s]\d{3})+)(?:,\d+)?$/;
/** A column with this share of numbers was probably meant to hold nothing else. */
const MOSTLY = 0.6;

interface ColumnType {
  /** Turns a trimmed cell that is not empty into JSON. Without it the column is text. */
  convert?: (cell: string) => string;
  /** Why a column that looks like numbers stays text. */
  doubt?: string;
}

const CONVERSIONS = {
  boolean: (cell: string) => cell.toLowerCase(),
  point: (cell: string) => cell.replace(/[,\s]/g, ''),
  comma: (cell: string) => cell.replace(/[.\s]/g, '').replace(',', '.'),
};

/** What holds for all the filled cells of a column. */
export interface Survey {
  boolean: boolean;
  /** Whether they are numbers with a decimal point, and with a decimal comma. Both may hold. */
  point: boolean;
  comma: boolean;
  /** One that has a point or a comma. */
  marked?: string;
}

export type Notation = 'boolean' | 'point' | 'comma' | 'text' | { doubt: string };

function survey(cells: string[]): Survey {
  const all = (pattern: RegExp) => cells.length > 0 && cells.every((cell) => pattern.test(cell));
  const marked = cells.find((cell) => /[.,]/.test(cell));
  const point = all(POINT_NUMBER);
  // Without any comma, "10.200.100.250" would pass for a number with its thousands marked.
  const comma = all(COMMA_NUMBER) && (point || cells.some((cell) => cell.includes(',')));
  return { marked, point, comma, boolean: all(/^(?:true|false)$/i) };
}

function textColumn(cells: string[]): ColumnType {
  const others = cells.filter((cell) => !POINT_NUMBER.test(cell));
  const odd = others.find((cell) => !/^[+0]/.test(cell) && !COMMA_NUMBER.test(cell));
  if (odd === undefined || others.length > cells.length * (1 - MOSTLY)) return {};
  return { doubt: `${JSON.stringify(odd.slice(0, 40))} is not a number` };
}

/**
 * A column is numbers or booleans only if all of its cells are. Whether 1,234 has decimals or
 * thousands is learnt from the other columns, and left open where they do not tell.
 */
export function notationsOf(surveys: Survey[], delimiter: string): Notation[] {
  const usesPoint = surveys.some(({ point, comma }) => point && !comma);
  const usesComma = surveys.some(({ point, comma }) => comma && !point);
  return surveys.map(({ marked, point, comma, boolean }) => {
    if (boolean) return 'boolean';
    if (!point) return comma ? 'comma' : 'text';
    if (!comma || marked === undefined) return 'point';
    if (usesPoint !== usesComma) return usesPoint ? 'point' : 'comma';
    // Only where semicolons are the custom does a point mark thousands.
    if (marked.includes('.') && delimiter !== ';') return 'point';
    return { doubt: `${marked} may have decimals or thousands` };
  });
}

export function columnTypes(columns: string[][], delimiter: string): ColumnType[] {
  return notationsOf(columns.map(survey), delimiter).map((notation, index) => {
    if (notation === 'text') return textColumn(columns[index] ?? []);
    return typeof notation === 'string' ? { convert: CONVERSIONS[notation] } : notation;
  });
}
