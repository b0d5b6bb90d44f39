import { UsageError } from '../../../platform/errors';
import { auditd } from './auditd';
import { dockerJson } from './docker-json';
import type { RecordFormat } from './format';

/** The first that recognises a text reads it. */
export const FORMATS: RecordFormat[] = [dockerJson, auditd];

/** For `readAs`: lines as they are. */
export const PLAIN = 'text';
export const FORMAT_IDS = [PLAIN, ...FORMATS.map(({ id }) => id)];
const RECOGNISED_LINES = 40;

/** The format that the user named; none for plain text. */
export function formatNamed(id: string): RecordFormat | undefined {
  const format = FORMATS.find((one) => one.id === id);
  if (format || id === PLAIN) return format;
  throw new UsageError(`"${id}" is not a format; use ${FORMAT_IDS.join(', ')}`);
}

/** @param whole Whether `head` ends where a line does, or where the text does. */
export function recognise(head: string, whole: boolean): RecordFormat | undefined {
  const all = head.split('\n', 4 * RECOGNISED_LINES);
  if (!whole && all.length > 1) all.pop();
  const lines = all.filter((line) => line.trim() !== '').slice(0, RECOGNISED_LINES);
  return FORMATS.find((format) => format.recognises(lines, head));
}
