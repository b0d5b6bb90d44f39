import { UsageError } from '../errors';

/** The part of Python's format language that names need: `{name}`, `{n:03d}`, `{start:.1f}`. */
const FIELD = /\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}|[{}]/g;
const FORMAT = /^(0?)(\d{0,3})(?:\.(\d{1,2}))?([dfs]?)$/;

function format(value: string | number, spec: string, field: string): string {
  const [whole, zero, width = '', digits, type] = FORMAT.exec(spec) ?? [];
  if (whole === undefined || (typeof value === 'string' && (type === 'd' || type === 'f'))) {
    throw new UsageError(`${field} has a format that does not fit; numbers take 03d or .1f`);
  }
  if (typeof value === 'string') {
    return (digits ? value.slice(0, Number(digits)) : value).padEnd(Number(width));
  }
  const decimals = type === 'd' ? 0 : (digits ?? (type === 'f' ? 6 : undefined));
  const text = decimals === undefined ? String(value) : value.toFixed(Number(decimals));
  return text.padStart(Number(width), zero || ' ');
}

/** Fills a template for a file's name. */
export function fillName(template: string, values: Record<string, string | number>): string {
  return template.replace(FIELD, (field, key?: string, spec?: string) => {
    if (field === '{{' || field === '}}') return field.charAt(0);
    const value = key !== undefined && Object.hasOwn(values, key) ? values[key] : undefined;
    if (value !== undefined) return format(value, spec ?? '', field);
    const known = Object.keys(values).map((name) => `{${name}}`);
    throw new UsageError(`${field} in ${template} is not one of ${known.join(', ')}`);
  });
}
