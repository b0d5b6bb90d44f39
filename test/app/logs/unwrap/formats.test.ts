// What is special to each format. kinds.test.ts has what they share.
import { describe, expect, test } from 'vitest';
import { readChunks, readText } from '../../../support/log-reading';
import { journalExport } from '../../../support/log-sources';

const at = (second) => Date.UTC(2024, 2, 15, 10) + second * 1000;
const iso = (second) => new Date(at(second)).toISOString();
const nano = (second) => iso(second).replace('Z', '000000Z');
const entriesOf = async (text, options = {}) => (await readText(text, options)).entries;
const column = async (text, name) => (await entriesOf(text)).map((entry) => entry[name]);

describe('containers', () => {
  const TRACE = [
    'ERROR lost',
    'java.io.IOException: closed',
    '\tat a.B.c(B.java:1)',
    'Caused by: x',
    '\t... 2 more',
  ];

  test.each([
    ['CRI', (line, n) => `${nano(n / 1000)} stderr F ${line}`],
    ['--timestamps', (line, n) => `${nano(n / 1000)} ${line}`],
    ['--timestamps to the millisecond', (line, n) => `${iso(n / 1000)} ${line}`],
    ['Compose', (line, n) => `api-1  | ${nano(n / 1000)} ${line}`],
  ])('a stack trace is one entry in %s', async (_, write) => {
    const text = ['INFO up', ...TRACE, 'INFO again'].map(write).join('\n');
    expect(await column(text, 'message')).toEqual(['INFO up', TRACE.join('\n'), 'INFO again']);
    expect(await column(text, 'level')).toEqual(['info', 'error', 'info']);
  });

  test('a traceback ends with its exception, whatever that is called', async () => {
    const trace = [
      'ERROR:root:lost',
      'Traceback (most recent call last):',
      '  File "a.py"',
      'shop.CartLost: no cart',
    ];
    const text = [...trace, 'up again'].map((line) => `${nano(1)} ${line}\n`).join('');
    expect(await column(text, 'message')).toEqual([trace.join('\n'), 'up again']);
  });

  test('the pieces of a line are joined though the other output comes between, and keep their bytes', async () => {
    const lines = [
      `${nano(1)} stdout P cart `,
      `${nano(1)} stderr F other`,
      `${nano(1)} stdout F lost`,
    ];
    const entries = await entriesOf(lines.join('\n'), { keepsOriginals: true });
    expect(entries.map(({ message }) => message)).toEqual(['other', 'cart lost']);
    expect(entries[1].original).toBe(`${lines[0]}\n${lines[2]}`);
  });

  test("a Compose service's trace is not cut by another service, which is a field", async () => {
    const entries = await entriesOf(
      [
        'Attaching to api-1, db-1',
        `api-1  | ${iso(1)} ERROR lost`,
        'db-1   | 2024-03-15 10:00:02.000 UTC [7] LOG:  ready',
        'api-1  | \tat a.B.c(B.java:1)',
        'api-1 exited with code 1',
      ].join('\n'),
    );
    expect(entries.map(({ fields, level, line }) => [fields.service, level, line])).toEqual([
      [undefined, 'none', 1],
      ['api', 'error', 2],
      ['db', 'info', 3],
      [undefined, 'none', 5],
    ]);
    expect(entries[1].text).toContain('\tat a.B.c');
  });

  test.each([
    `INFO   | jvm 1 | 2024/03/15 10:00:01 | up\nERROR  | jvm 1 | 2024/03/15 10:00:02 | down`,
    `${iso(1)} | INFO  | up\n${iso(2)} | ERROR | down`,
    `${iso(1)} INFO up\n{\n  "time": "${iso(0)}"\n}\n${iso(2)} ERROR down`,
    `${iso(1)} INFO up\nname,time\na,${iso(0)}\nb,${iso(0)}\n${iso(2)} ERROR down`,
    `{"time":"${iso(1)}","level":"info","events":[{"time":"${iso(0)}"}]}\n{"time":"${iso(2)}","level":"error","m":"}{\\"a\\":"}`,
  ])('a plain log that looks like a format stays plain: %j', async (text) => {
    expect(
      (await entriesOf(text)).map(({ time, level, message }) => [time, level, message]),
    ).toEqual([
      [at(1), 'info', undefined],
      [at(2), 'error', undefined],
    ]);
  });
});

describe('tables', () => {
  test("Datadog's Status is the level, and a quote out of place costs only its own row", async () => {
    const { entries } = await readText(
      `Date,Host,Status,Content\n${iso(1)},a,info,"up\n""now"""\n${iso(2)},a,warn,"slow" it is\n${iso(3)},b,error,down\n`,
    );
    expect(
      entries.map(({ level, message, line, fields }) => [level, message, line, fields.Host]),
    ).toEqual([
      ['info', 'up\n"now"', 2, 'a'],
      ['warn', '"slow" it is', 4, 'a'],
      ['error', 'down', 5, 'b'],
    ]);
  });

  test('the time is the column of the event, though another comes first', async () => {
    const text = `expires,id,timestamp\n${iso(900)},1,${at(1)}\n${iso(800)},2,${at(2)}\n`;
    expect(await column(text, 'time')).toEqual([at(1), at(2)]);
  });

  test.each([
    ['   \n', ''],
    ['', 'Total\t\t703\n'],
    ['```\n', '```\n'],
  ])('a table is read between %j and %j', async (top, bottom) => {
    const text = `${top}time\tlevel\tstatus\n${iso(1)}\tinfo\t200\n  \n${iso(2)}\twarn\t404\n${iso(3)}\terror\t503\n${bottom}`;
    expect((await column(text, 'fields')).slice(0, 3).map(({ status }) => status)).toEqual([
      '200',
      '404',
      '503',
    ]);
  });

  test('rows that do not fit the header are told', async () => {
    const rows = [1, 2, 3, 4, 5, 6].map((n) => `${iso(n)},a${n > 5 ? ',b' : ''}\n`);
    expect((await readText(`time,text\n${rows.join('')}`)).notices).toEqual([
      'many of its rows do not have the columns of its header',
    ]);
  });

  test('W3C takes new #Fields as they come, and a date from #Date', async () => {
    const entries = await entriesOf(
      '#Version: 1.0\n#Date: 2024-03-15 00:00:00\n#Fields: time cs(User-Agent) sc-status\n10:00:01 curl 200\n' +
        '#Fields: date time sc-status c-ip\n2024-03-15 10:00:02 500 -\n',
      { zone: 'Asia/Tokyo' },
    );
    expect(
      entries.map(({ time, fields }) => [time, fields.status, fields.agent, fields.ip]),
    ).toEqual([
      [at(1), '200', 'curl', undefined],
      [at(2), '500', undefined, undefined],
    ]);
  });

  test.each([
    [
      `https ${iso(1)} app/shop/50dc 192.0.2.9:2817 10.0.0.1:80 0.001 0.048 0.000 502 - 34 366 "GET https://example.test:443/cart?a=1 HTTP/1.1" "curl/8" - -`,
      {
        ip: '192.0.2.9',
        status: '502',
        path: '/cart?a=1',
        agent: 'curl/8',
        target_processing_time: '0.048',
      },
    ],
    [
      `${iso(1)} shop 192.0.2.9:2817 10.0.0.1:80 0.00007 0.001 0.00005 502 200 0 29 "GET http://example.test:80/ HTTP/1.1" "curl/8" - -`,
      { elb: 'shop', status: '502', bytes: '29' },
    ],
    [
      `[${iso(1)}] "POST /api HTTP/2" 503 UF 154 0 226 100 "192.0.2.9" "curl/8" "cc21" "shop" "10.0.2.1:80"`,
      { method: 'POST', status: '503', ms: '226', flags: 'UF', target: '10.0.2.1:80' },
    ],
  ])("a load balancer's line has fields and a level: %s", async (line, fields) => {
    expect(await entriesOf(`${line}\n${line}\n`)).toMatchObject(
      Array(2).fill({ time: at(1), level: 'error', fields }),
    );
  });
});

describe('documents', () => {
  const trail = (second, more = {}) => ({
    eventVersion: '1.08',
    userIdentity: { sessionContext: { attributes: { creationDate: iso(-900) } } },
    eventTime: iso(second),
    eventName: 'GetObject',
    ...more,
  });

  test.each([
    [
      'CloudTrail, file after file',
      JSON.stringify({ Records: [trail(1)] }) +
        JSON.stringify({ Records: [trail(2, { errorCode: 'AccessDenied' })] }),
    ],
    [
      "CloudWatch's subscriptions",
      JSON.stringify({
        logGroup: 'g',
        logEvents: [
          { id: '1', timestamp: at(1), message: 'INFO up\n' },
          { id: '2', timestamp: at(2), message: 'ERROR down' },
        ],
      }),
    ],
    [
      'CloudWatch Logs Insights',
      JSON.stringify(
        {
          results: [
            [2, 'ERROR down'],
            [1, 'INFO up'],
          ].map(([second, value]) => [
            { field: '@timestamp', value: iso(second).replace('T', ' ').slice(0, -1) },
            { field: '@message', value },
          ]),
          status: 'Complete',
        },
        null,
        2,
      ),
    ],
    [
      "Elasticsearch's hits",
      JSON.stringify({
        timed_out: false,
        hits: {
          total: { value: 2 },
          hits: [
            [1, 'info'],
            [2, 'error'],
          ].map(([second, level]) => ({ _id: 'a', _source: { '@timestamp': iso(second), level } })),
        },
      }),
    ],
    [
      'a list under any key, below a title',
      `Export of the shop\n\n${JSON.stringify(
        {
          count: 2,
          things: [
            [1, 'info'],
            [2, 'error'],
          ].map(([second, level]) => ({ when: 'x', created_at: iso(second), level })),
        },
        null,
        1,
      )}`,
    ],
  ])('%s', async (_, text) => {
    const timed = (await entriesOf(text)).filter(({ time }) => !Number.isNaN(time));
    expect(timed.map(({ time, level }) => [time, level])).toEqual([
      [at(1), 'info'],
      [at(2), 'error'],
    ]);
  });

  test("an OTLP record has the attributes of its own resource, and its body's structure", async () => {
    const resource = (name, second) => ({
      resource: { attributes: [{ key: 'service.name', value: { stringValue: name } }] },
      scopeLogs: [
        {
          logRecords: [
            {
              timeUnixNano: '0',
              observedTimeUnixNano: `${at(second)}000000`,
              severityText: 'Warning',
              body: { kvlistValue: { values: [{ key: 'n', value: { intValue: '7' } }] } },
            },
          ],
        },
      ],
    });
    expect(
      await entriesOf(JSON.stringify({ resourceLogs: [resource('web', 1), resource('db', 2)] })),
    ).toMatchObject([
      { time: at(1), level: 'warn', fields: { service: 'web', n: '7' } },
      { time: at(2), fields: { service: 'db' } },
    ]);
  });

  test('a record that is cut short among others is kept as text, and told', async () => {
    const record = (second) => JSON.stringify({ time: iso(second), msg: 'a' });
    const { entries, notices } = await readText(
      `${record(1)}${record(2)}\n${record(3).slice(0, -3)}\n${record(4)}\n`,
    );
    expect(entries.map(({ time }) => time)).toEqual([1, 2, 3, 4].map(at));
    expect(notices).toEqual(['the record at line 2 is cut short, or longer than 16 MiB']);
  });

  test('a record that never ends is given out in pieces', async () => {
    const piece = '1,'.repeat(2 ** 19);
    const { entries, notices } = await readChunks([
      `[{"time":"${iso(1)}"},{"a":[`,
      ...Array(20).fill(piece),
      `1]},{"time":"${iso(2)}"}]`,
    ]);
    expect([entries.length, entries.at(-1).time, notices.length]).toEqual([4, at(2), 1]);
  });

  test("the binary fields of a journal's export are read by their length", async () => {
    const said = 'two\r\n\nlines \x1b[1mgröße';
    const bytes = journalExport([
      { second: 1, MESSAGE: said, BLOB: Buffer.alloc(300, '\0\n\x01\xff', 'latin1') },
      { second: 2, MESSAGE: 'next' },
    ]);
    const { entries, notices } = await readText(bytes);
    expect([entries.map(({ message }) => message), notices]).toEqual([[said, 'next'], []]);
  });

  test('an event has its rendered message, and a failed audit is a warning', async () => {
    const event = `<Event><System><Provider Name="Auditing"/><EventID Qualifiers="0">4625</EventID><Level>0</Level><Keywords>0x8010000000000000</Keywords><TimeCreated SystemTime="${iso(1)}"/></System>
      <UserData><Logon><User>a &amp; b</User></Logon></UserData><RenderingInfo><Message>Failed to log on.</Message></RenderingInfo></Event>`;
    expect(await entriesOf(`evtxexport 20181227\n\n${event}\n${event}`)).toMatchObject(
      Array(2).fill({
        level: 'warn',
        message: 'Auditing[4625]: Failed to log on.\nUser="a & b"',
        fields: { event_id: '4625', User: 'a & b' },
      }),
    );
  });
});

describe('records of several lines', () => {
  test.each([
    [
      `Event[0]:\n  Log Name: System\n  Date: ${iso(1)}\n  Event ID: 7\n  Level: Error\n  Description: \nIt failed.\n\nAgain: yes\n`,
      { message: 'It failed.\n\nAgain: yes', fields: { Event_ID: '7' } },
    ],
    [
      `März 15, 2024 10:00:01 AM shop.Cart run\nSCHWERWIEGEND: weg\njava.io.IOException\n\tat a.B.c(B.java:1)\n`,
      { fields: { logger: 'shop.Cart', method: 'run' } },
    ],
    [
      `<?xml version="1.0"?>\n<log>\n<record>\n<date>x</date>\n<millis>${at(1)}</millis>\n<level>SEVERE</level>\n<message>lost</message>\n</record>\n`,
      { message: 'lost' },
    ],
    [
      `ERROR: lost  $$<SMS_CART><03-15-2024 11:00:01.000-60><thread=7 (0x7)>\n`,
      { fields: { component: 'SMS_CART' } },
    ],
    [
      `<![LOG[lost]LOG]!><time="11:00:01.000+-60" date="3-15-2024" component="Cart" type="3">\n`,
      { message: 'lost' },
    ],
    [`2024-03-15 10:00:01 Cart\n  code: 7\n  Severity: Error\n`, { fields: { code: '7' } }],
    [
      `--------\nSeverity: Error\nTimestamp: ${iso(1)}\nMessage: lost\nProcess Id: 7\n--------\n`,
      { fields: { Process_Id: '7' } },
    ],
    [
      `*****\nWindows PowerShell transcript start\nStart time: 20240315100001\n*****\nPS>TerminatingError(x)\n`,
      { line: 3 },
    ],
    [`[{"TimeCreated":"\\/Date(${at(1)})\\/","Level":2,"LevelDisplayName":"Error"}]`, {}],
    [`Ebene;Datum und Uhrzeit;Quelle\nFehler;15.03.2024 10:00:01;Cart;weg\n`, { message: 'weg' }],
    [`ts,level,msg\n${at(1) / 1000},50,lost\n`, {}],
  ])('%j', async (text, expected) => {
    expect(await entriesOf(text)).toMatchObject([{ time: at(1), level: 'error', ...expected }]);
  });
});

describe('order', () => {
  const lines = (seconds) => seconds.map((second) => `${iso(second)} INFO s${second}\n  more\n`);

  test('a long plain log that is newest first is turned round, and keeps its entries and numbers', async () => {
    const seconds = Array.from({ length: 30_000 }, (_, n) => 30_000 - n);
    const text = `A title\n${lines(seconds).join('')}`;
    const [title, ...entries] = (await readChunks(text.match(/[^]{1,100000}/g))).entries;
    expect(title.text).toBe('A title');
    expect(entries.map(({ time, line, text }) => [time, line, `${text}\n`])).toEqual(
      seconds.map((second, n) => [at(second), 2 + 2 * n, lines([second])[0]]).reverse(),
    );
  });

  test.each([[[2, 1]], [[3, 1, 2]], [[5, 4, 3, 6, 7]]])(
    'late lines stay where they are: %j',
    async (seconds) => {
      expect(await column(lines(seconds).join(''), 'time')).toEqual(seconds.map(at));
    },
  );
});

test('many lines that fit no layout are told, and a stack trace is not', async () => {
  const log = (line) =>
    Array.from({ length: 12 }, (_, n) => `${iso(n)} INFO up\n${line}\n`).join('');
  expect((await readText(log('worker says hello'))).notices[0]).toMatch(
    /^many of its lines fit no layout/,
  );
  expect((await readText(log('java.io.IOException: x\n\tat a.B.c(B.java:1)'))).notices).toEqual([]);
});
