import { smallTools } from '../../../app/contract/small-tools';
import type { Entries, Field } from '../../../app/contract/small-tools/declare';
import type { FilledForm } from '../../../app/contract/toolbox';
import { formatCommand } from '../../lib/format';

/** Stands for stdin, which is also how a secret stays out of the command. */
const STDIN = '-';

function longFlag(flag: string | undefined): string | undefined {
  return /--[\w-]+/.exec(flag ?? '')?.[0];
}

/** The shell would not expand a quoted `~`, and the command does not either. */
function quoted(word: string): string {
  return word.startsWith('~/') ? `~/${formatCommand([word.slice(2)])}` : formatCommand([word]);
}

function wordsOf(field: Field, entry: Exclude<Entries[string], boolean | undefined>): string[] {
  const literal = (words: string[]) => words.map((word) => formatCommand([word]));
  if (field.kind === 'text' && field.secret) return [STDIN];
  if (typeof entry === 'string') return field.kind === 'path' ? [quoted(entry)] : literal([entry]);
  if (Array.isArray(entry)) return literal(entry);
  if ('paths' in entry) return entry.paths.map(quoted);
  return 'host' in entry ? literal([entry.host]) : [STDIN];
}

/** A flag and its text, where the text is not to go to stdin, or could pass for a file's name. */
function directFlag(field: Field, entry: Entries[string]): string[] | undefined {
  const withFlag = (flag: string, text: string) => [longFlag(flag) ?? flag, formatCommand([text])];
  if (field.kind === 'text' && field.aliases?.[0] && typeof entry === 'string')
    return /^[^:]*\.\w+$/.test(entry) ? withFlag(field.aliases[0], entry) : undefined;
  if (field.kind !== 'source' || !field.textFlag || field.secret) return undefined;
  return typeof entry === 'object' && 'text' in entry
    ? withFlag(field.textFlag, entry.text)
    : undefined;
}

/** The shell command that prints what the panel shows. */
export function commandLine({ tool, entries }: FilledForm): string {
  const options: string[] = [];
  const positional: string[] = [];
  let feed = '';
  for (const [name, field] of Object.entries(smallTools[tool].fields)) {
    const entry = entries[name];
    if (!entry || ('default' in field && entry === String(field.default))) continue;
    const ownFlag =
      field.kind === 'choice' && typeof entry === 'string' && field.choices[entry]?.flag;
    const direct = directFlag(field, entry);
    if (direct) {
      options.push(...direct);
      continue;
    }
    const flag = longFlag(ownFlag || field.flag);
    const words = entry === true || ownFlag ? [] : wordsOf(field, entry);
    if (flag) options.push(flag, ...words);
    else positional.push(...words);
    if (field.kind === 'source' && !field.secret && typeof entry === 'object' && 'text' in entry) {
      feed = `${formatCommand(['printf', '%s', entry.text])} | `;
    }
  }
  const guard = positional.some((word) => /^'?-./.test(word)) ? ['--'] : [];
  return feed + ['sysdeck', tool, ...options, ...guard, ...positional].join(' ');
}
