// Version 18.16 has no query parameters, so every value is written into the SQL by these.

function quoted(text: string, quote: string): string {
  const escape = (char: string) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  // eslint-disable-next-line no-control-regex -- they are what is escaped
  const safe = text.replaceAll('\\', '\\\\').replace(/[\0-\x1f'`]/g, escape);
  return `${quote}${safe}${quote}`;
}

export const literal = (text: string) => quoted(text, "'");
export const identifier = (name: string) => quoted(name, '`');

export function tableName({ database, table }: { database: string; table: string }): string {
  return `${identifier(database)}.${identifier(table)}`;
}

export const [ALWAYS, NEVER] = ['1', '0'];

function joined(parts: string[], operator: string, neutral: string, decisive: string): string {
  if (parts.includes(decisive)) return decisive;
  const rest = [...new Set(parts)].filter((part) => part !== neutral);
  return rest.length > 1 ? `(${rest.join(` ${operator} `)})` : (rest[0] ?? neutral);
}

export const and = (...parts: string[]) => joined(parts, 'AND', ALWAYS, NEVER);
export const or = (...parts: string[]) => joined(parts, 'OR', NEVER, ALWAYS);

export function not(part: string): string {
  // Version 18.16 loses track of a column that is negated twice.
  if (part.startsWith('not(')) return part.slice('not('.length, -1);
  return part === ALWAYS ? NEVER : part === NEVER ? ALWAYS : `not(${part})`;
}
