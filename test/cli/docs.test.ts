import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { Command } from 'commander';
import { parse } from 'shell-quote';
import { expect, test } from 'vitest';
import { commandGroups } from '../../app/cli/commands';
import { sysdeck } from '../support/cli';
import { ROOT, scratch } from '../support/files';
import { blocksIn, commandsOf, pages, read } from './docs-pages';
import { listen, setStage } from './docs-stage';

/** Every other example is run. Of these, only the usage of `sysdeck` is checked. */
const NOT_RUN = {
  'builds or installs the project, as .ci/run and test/install do': /^npm /,
  'needs ffmpeg and clips, which media.test.ts has':
    /^sysdeck (toogg|tomkv|split|audio-split-m4b) /,
  'downloads from another host': /^sysdeck wgets .*https:/,
  'logs in to another host': /^sysdeck tping --cycle -s admin@box$/,
  'needs ClickHouse, which logs-clickhouse.test.ts starts in this way':
    /clickhouse(-server |:\/\/)/,
  'waits for as long as this machine is busy': /^sysdeck sys-wait -l 2 -p '-x rsync' && make$/,
};

/** Every other example exits with 0. */
const STATUS = { 'sysdeck yaml-diff old.yaml new.yaml': 1 };

/** Appends a line until the command answers: a follower does not say when it is ready. */
async function feed(running, file, line, answer) {
  const answered = () => {
    fs.appendFileSync(file, `${line}\n`);
    return running.stdout;
  };
  await expect.poll(answered, { interval: 500 }).toContain(answer);
}

/** What an example that never ends by itself is given, and must answer before it is stopped. */
const ENDLESS = {
  [`tail -f app.jsonl | sysdeck jq -c 'select(.level == "ERROR")'`]: (running, at) =>
    feed(running, at('app.jsonl'), '{"level": "ERROR"}', '{"level":"ERROR"}\n'),
  'sysdeck logs --follow --level error logs': (running, at) =>
    feed(running, at('logs/api.log'), '2026-03-05T14:12:00Z ERROR down', 'ERROR down\n'),
  [`sysdeck logtail --print --match ERROR 'logs/*.log'`]: (running, at) =>
    feed(running, at('logs/api.log'), 'ERROR down', '"text":"ERROR down"'),
  [`sysdeck watch src -- sh -c 'echo "$SYSDECK_PATHS"'`]: (running, at) =>
    feed(running, at('src/main.c'), 'int x;', `${at('src/main.c')}\n`),
};

const blocks = blocksIn('sh').map((block) => ({ ...block, commands: commandsOf(block.code) }));
const commands = blocks.flatMap((block) => block.commands);
const isRun = (command) => !Object.values(NOT_RUN).some((pattern) => pattern.test(command));

async function run(command, { start, at }) {
  const running = start(command);
  if (ENDLESS[command]) {
    await ENDLESS[command](running, at);
    await running.stop();
  } else {
    const status = await running.status;
    expect(status, `${command}\n${running.stderr}`).toBe(STATUS[command] ?? 0);
  }
  return running.stdout;
}

test.each(blocks.filter((block) => block.commands.some(isRun)))(
  'the example at $place runs, and prints what it shows',
  async (block) => {
    const stage = await setStage();
    let printed = '';
    for (const command of block.commands.filter(isRun)) printed += await run(command, stage);
    if (block.shown !== undefined) expect(printed).toBe(block.shown);
  },
);

test('every exception is for an example that exists', () => {
  const unused = [
    ...Object.values(NOT_RUN).filter((pattern) => !commands.some((one) => pattern.test(one))),
    ...Object.keys({ ...STATUS, ...ENDLESS }).filter((one) => !commands.includes(one)),
  ];
  expect(unused).toEqual([]);
});

test('no example escapes the test by the name of its language', () => {
  const unmarked = blocksIn('').filter(({ code }) => /^(\$ )?sysdeck /m.test(code));
  expect([...unmarked, ...['bash', 'shell', 'console', 'yml'].flatMap(blocksIn)]).toEqual([]);
});

test('an example is kept to the servers and files of the test', async () => {
  const { start } = await setStage();
  const port = await listen(net.createServer((socket) => socket.destroy()));
  const running = start(`sysdeck tping 127.0.0.1:${port}`);
  expect([await running.status, running.stderr]).toEqual([
    99,
    `an example may not reach 127.0.0.1:${port}\n`,
  ]);
  expect(() => start(`sysdeck du ${scratch().dir}`)).toThrow('an example may not name');
});

async function commandNamed(name) {
  const entry = Object.values(commandGroups)
    .flat()
    .find((one) => [one.name, ...(one.aliases ?? [])].includes(name));
  const command = new Command().exitOverride();
  (await entry.load()).define(command);
  return command;
}

test.each(commands.filter((one) => !isRun(one) && one.startsWith('sysdeck ')))(
  '%s is valid usage',
  async (line) => {
    const [, name, ...args] = parse(line.split(' && ')[0]);
    const command = await commandNamed(name);
    let reached = false;
    await command.action(() => void (reached = true)).parseAsync(args, { from: 'user' });
    expect(reached).toBe(true);
  },
);

test("each of fgtk's flags that is listed as kept is an option of its command", async () => {
  const rows = [...read('docs/fgtk.md').matchAll(/^\|[^|]+\| \[`([\w-]+)`[^|]*\| `(-[^`]+)`/gm)];
  const missing = [];
  for (const [, name, flags] of rows) {
    const known = (await commandNamed(name)).options.flatMap(({ short, long }) => [short, long]);
    missing.push(...flags.split(' ').flatMap((flag) => (known.includes(flag) ? [] : [name, flag])));
  }
  expect([rows.length > 20, missing]).toEqual([true, []]);
});

test.each(blocksIn('yaml'))('the rules at $place pass the check', async ({ code }) => {
  const { at } = scratch({
    'rules.yaml': code.startsWith('- ') ? `version: 1\nrules:\n${code}` : code,
  });
  const { status, stderr } = await sysdeck(['rules', 'check', at('rules.yaml')]);
  expect(status, stderr).toBe(0);
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return (
        !fs.existsSync(path.join(ROOT, target)) ||
        (anchor && !anchorsOf(read(target)).includes(anchor))
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
