import type { Change } from '../../contract/rule-kinds';

/** "1 file", "2 files". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export function firstLine(text: string): string {
  return text.split('\n', 1)[0] ?? '';
}

export function shortened(text: string, length: number): string {
  // A cut between the halves of a surrogate pair would leave text that cannot be encoded.
  return text.length > length ? `${text.slice(0, length - 1).replace(/\p{Cs}$/u, '')}…` : text;
}

/** As fatrace writes them. */
export const KIND_LETTERS = { create: '+', write: 'W', delete: 'D', rename: '<>' };

export const AT_START = 'Watching has begun';

const VERBS = { create: 'created', write: 'written', delete: 'deleted', rename: 'renamed' };

export function describeChanges([first, ...others]: Change[]): string {
  if (!first) return 'Nothing changed';
  const more = others.length > 0 ? `, and ${counted(others.length, 'more change')}` : '';
  return `${first.path} was ${VERBS[first.kind]}${more}`;
}
