import { UsageError } from '../../../platform/errors';
import { auditd } from './auditd';
import { db2 } from './blocks/db2';
import { javaLogging } from './blocks/java-logging';
import { levelsBelow } from './blocks/levels-below';
import { generalQueries, slowQueries } from './blocks/mysql';
import { propertyLists } from './blocks/property-lists';
import { sccm } from './blocks/sccm';
import { transcript } from './blocks/transcript';
import { cri } from './containers/cri';
import { dockerJson } from './containers/docker-json';
import { compose, podLines } from './containers/prefixed-lines';
import { stampedLines } from './containers/stamped-lines';
import { journalExport } from './documents/journal-export';
import { jsonDocument } from './documents/json';
import { eventXml, javaXml } from './documents/xml';
import type { RecordFormat } from './format';
import { csv } from './tables/csv';
import { ltsv } from './tables/ltsv';
import { w3c } from './tables/w3c';

/** The first that recognises a text reads it. */
export const FORMATS: RecordFormat[] = [
  dockerJson,
  cri,
  stampedLines,
  compose,
  podLines,
  jsonDocument,
  journalExport,
  eventXml,
  javaXml,
  w3c,
  auditd,
  slowQueries,
  generalQueries,
  javaLogging,
  sccm,
  db2,
  propertyLists,
  transcript,
  ltsv,
  csv,
  levelsBelow,
];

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
export function recognise(
  head: string,
  whole: boolean,
  longerHead: () => string,
): RecordFormat | undefined {
  const all = head.split('\n', 4 * RECOGNISED_LINES);
  if (!whole && all.length > 1) all.pop();
  const lines = all.filter((line) => line.trim() !== '').slice(0, RECOGNISED_LINES);
  return FORMATS.find((format) => format.recognises(lines, head, longerHead));
}
