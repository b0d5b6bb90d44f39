// The same entries in each kind of log, as its writer's documentation has it. For tests and benchmarks.
// An entry is `{ time, level, message, status }`: milliseconds, info, warn or error, one line, HTTP's.

const iso = (time) => new Date(time).toISOString();
const nano = (time) => iso(time).replace('Z', '000000Z');
const spaced = (time) => iso(time).replace('T', ' ').slice(0, -1);
const pick = (level, info, warn, error) => ({ info, warn, error })[level];
const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;
const escaped = (text) => text.replace(/[<&"]/g, (char) => `&#${char.charCodeAt(0)};`);
const inner = ({ level, message, status }) => JSON.stringify({ level, msg: message, status });
const lines = (write, top = '') => ({ top, write: (entry, n) => `${write(entry, n)}\n` });
const list = (top, write, bottom, gap = ',') => ({
  top,
  write: (entry, n) => (n > 0 ? gap : '') + write(entry, n),
  bottom,
});
const journalFields = ({ time, level, message, status }, n) => ({
  __CURSOR: `s=ab;i=${n}`,
  __REALTIME_TIMESTAMP: `${time}000`,
  PRIORITY: pick(level, '6', '4', '3'),
  MESSAGE: message,
  STATUS: String(status),
});

/** `name` is how it is said to be read. `seconds` marks a kind whose stamps have no fraction. */
export const KINDS = {
  docker: {
    name: 'Docker json-file',
    ...lines((e) => JSON.stringify({ log: `${inner(e)}\n`, stream: 'stdout', time: nano(e.time) })),
  },
  cri: {
    name: 'CRI',
    ...lines((e, n) => {
      const [stamp, text] = [`${nano(e.time)} stdout`, inner(e)];
      return n % 5 === 1
        ? `${stamp} P ${text.slice(0, 9)}\n${stamp} F ${text.slice(9)}`
        : `${stamp} F ${text}`;
    }),
  },
  timestamps: { name: 'Container timestamps', ...lines((e) => `${nano(e.time)} ${inner(e)}`) },
  compose: {
    name: 'Compose',
    ...lines((e, n) =>
      n % 2 === 0
        ? `\x1b[36mweb-1  | \x1b[0m${JSON.stringify({ time: e.time, ...JSON.parse(inner(e)) })}`
        : `\x1b[33mdb-1   | \x1b[0m${iso(e.time)} ${e.level.toUpperCase()} status=${e.status} ${e.message}`,
    ),
  },
  kubectl: {
    name: 'kubectl prefixes',
    ...lines((e) => `[pod/web-0/app] ${nano(e.time)} ${inner(e)}`),
  },
  csv: {
    name: 'Table',
    ...lines(
      (e) => [iso(e.time), e.level, e.status, quoted(`${e.message}\nand more, too`)].join(),
      'Date,Level,Status Code,Message\n',
    ),
  },
  semicolons: {
    name: 'Table',
    ...lines(
      (e) => [...spaced(e.time).split(' '), e.status, quoted(e.message)].join(';'),
      'sep=;\nExport of the shop\n\ndate;time;status;text\n',
    ),
  },
  w3c: {
    name: 'W3C extended',
    ...lines(
      (e) => `${spaced(e.time)} GET /cart ${e.status} ${quoted(e.message)}`,
      '#Version: 1.0\n#Fields: date time cs-method cs-uri-stem sc-status x-note\n',
    ),
  },
  array: {
    name: 'JSON document',
    ...list('[', (e) => JSON.stringify({ ts: iso(e.time), ...JSON.parse(inner(e)) }), ']'),
  },
  indented: {
    name: 'JSON document',
    ...lines((e) =>
      JSON.stringify({ ...JSON.parse(inner(e)), items: [{ a: 1 }], time: iso(e.time) }, null, 2),
    ),
  },
  cloudWatch: {
    name: 'JSON document',
    ...list(
      '{\n    "events": [\n',
      (e) =>
        JSON.stringify(
          { timestamp: e.time, message: inner(e), ingestionTime: e.time + 900 },
          null,
          4,
        ),
      '\n    ],\n    "nextForwardToken": "f/1"\n}\n',
      ',\n',
    ),
  },
  gcloud: {
    name: 'JSON document',
    ...list(
      '[\n',
      ({ time, level, message, status }, n) =>
        JSON.stringify(
          {
            httpRequest: { status },
            insertId: `id${n}`,
            receiveTimestamp: iso(time + 5000),
            severity: pick(level, 'NOTICE', 'WARNING', 'ERROR'),
            textPayload: message,
            timestamp: iso(time),
          },
          null,
          2,
        ),
      '\n]\n',
      ',\n',
    ),
  },
  otlp: {
    name: 'JSON document',
    ...list(
      '{"resourceLogs":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"shop"}}]},"scopeLogs":[{"scope":{},"logRecords":[',
      ({ time, level, message, status }) =>
        JSON.stringify({
          timeUnixNano: `${time}000000`,
          severityNumber: pick(level, 9, 13, 17),
          body: { stringValue: message },
          attributes: [{ key: 'http.status', value: { intValue: String(status) } }],
        }),
      ']}]}]}\n',
    ),
  },
  har: {
    name: 'JSON document',
    ...list(
      `{"log":{"version":"1.2","creator":{"name":"x"},"pages":[{"startedDateTime":"${iso(0)}"}],"entries":[`,
      ({ time, message, status }) =>
        JSON.stringify({
          startedDateTime: iso(time),
          time: 12,
          request: { method: 'GET', url: `https://example.test/${message}` },
          response: { status, content: { size: 2, text: '{[' } },
        }),
      ']}}',
    ),
  },
  loki: {
    name: 'JSON document',
    ...list(
      '{"status":"success","data":{"resultType":"streams","result":[{"stream":{"app":"shop"},"values":[',
      (e) => JSON.stringify([`${e.time}000000`, inner(e)]),
      ']}]}}',
    ),
  },
  journalPretty: {
    name: 'JSON document',
    ...lines((e, n) => JSON.stringify(journalFields(e, n), null, '\t')),
  },
  journalExport: {
    name: 'Journal export',
    ...lines((e, n) =>
      Object.entries(journalFields(e, n))
        .map(([name, value]) => `${name}=${value}\n`)
        .join(''),
    ),
  },
  eventXml: {
    name: 'Event XML',
    ...list(
      '<?xml version="1.0" encoding="utf-8"?>\n<Events>',
      ({ time, level, message, status }) =>
        `<Event xmlns='http://schemas.microsoft.com/win/2004/08/events/event'><System><Provider Name='Shop'/><EventID>7</EventID><Level>${pick(level, 4, 3, 2)}</Level><TimeCreated SystemTime='${nano(time)}'/></System><EventData><Data Name='status'>${status}</Data><Data>${escaped(message)}</Data></EventData></Event>`,
      '</Events>',
      '',
    ),
  },
  slowLog: {
    name: 'MySQL slow log',
    levels: false,
    ...lines(
      (e) =>
        `# Time: ${iso(e.time)}\n# User@Host: app[app] @ localhost []  Id: 8\n# Query_time: 2.5  status: ${e.status}\nSET timestamp=${Math.floor(e.time / 1000)};\nSELECT 1 -- ${e.message}\nFROM cart;`,
      '/usr/sbin/mysqld, Version: 8.0.36 (MySQL). started with:\nTcp port: 3306  Unix socket: /tmp/s\nTime                 Id Command    Argument\n',
    ),
  },
  java: {
    name: 'java.util.logging',
    seconds: true,
    ...lines((e) => {
      const [, day, month, year, clock] = new Date(e.time).toUTCString().split(' ');
      const level = pick(e.level, 'INFO', 'WARNING', 'SEVERE');
      return `${month} ${day}, ${year} ${clock} shop.Cart run\n${level}: status=${e.status} ${e.message}`;
    }),
  },
  powerShell: {
    name: 'PowerShell list',
    ...lines(
      (e) =>
        `TimeCreated      : ${spaced(e.time)}\nStatus           : ${e.status}\nLevelDisplayName : ${pick(e.level, 'Information', 'Warning', 'Error')}\nMessage          : ${e.message}\n                   \n                   More: text\n`,
      '\n\n',
    ),
  },
  sccm: {
    name: 'SCCM',
    ...lines((e) => {
      const [year, month, day, clock] = spaced(e.time - 5 * 3600_000).split(/[- ]/);
      return `<![LOG[status=${e.status} ${e.message}\nand more]LOG]!><time="${clock}+300" date="${month}-${day}-${year}" component="Cart" context="" type="${pick(e.level, 1, 2, 3)}" thread="7" file="">`;
    }),
  },
  db2: {
    name: 'Db2 diagnostic log',
    ...lines((e) => {
      const stamp = spaced(e.time + 3600_000)
        .replace(' ', '-')
        .replaceAll(':', '.');
      return `${stamp}000+060 I1E2          LEVEL: ${pick(e.level, 'Info', 'Warning', 'Error')}\nPID     : 7                 STATUS : ${e.status}\nMESSAGE : ${e.message}\n`;
    }),
  },
};

export function written({ top, write, bottom = '' }, entries) {
  return top + entries.map(write).join('') + bottom;
}

/** The entry numbered `n`, whose message holds `#n`. */
export function entryOf(n, level, words, stepMs = 1000) {
  const time = Date.UTC(2024, 2, 15, 10) + n * stepMs;
  return { time, level, message: `#${n} ${words}`.trimEnd(), status: pick(level, 200, 404, 503) };
}
