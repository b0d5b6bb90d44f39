import { mostly, type RecordFormat } from './format';

const RECORD = /^(?:node=\S+ )?type=\S+ (?:msg=)?audit\(\d+\.\d{3}:\d+\):/;
/** What ausearch puts between events. */
const BETWEEN = /^(?:----|time->.*|\s*)$/;

/** auditd's log. The records of one event are one entry. */
export const auditd: RecordFormat = {
  id: 'auditd',
  name: 'auditd',
  spansLines: true,
  recognises: (lines) =>
    mostly(
      lines.filter((line) => !BETWEEN.test(line)),
      (line) => RECORD.test(line),
    ),
  parser: async (options) => (await import('./audit/parser')).auditParser(options, BETWEEN),
};
