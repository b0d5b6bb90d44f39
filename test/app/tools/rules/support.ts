import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { stringify } from 'yaml';
import { rulesContract } from '../../../../app/contract/rules';
import { startEngine } from '../../../support/engine';
import { scratch } from '../../../support/files';

export const rulesText = (rules) => stringify({ version: 1, rules });

export function writeRules(home, rules) {
  fs.writeFileSync(path.join(home, 'rules.yaml'), rulesText(rules));
}

/** A real engine that runs these rules, once each has said that it is at work. */
export async function startRules(rules, home = scratch().dir) {
  if (rules) writeRules(home, rules);
  const notifications = [];
  const tray = {};
  const host = {
    notify: (notification) => notifications.push(notification),
    showInTray: (_, items, status) => Object.assign(tray, { items, status }),
  };
  const started = startEngine(rulesContract, { home, host });
  const { api } = started;
  const states = async () => (await api.overview()).rules.map(({ state }) => state);
  const ready = () => expect.poll(states).not.toContain('starting');
  await ready();
  /** The oldest first. */
  const texts = async () => (await api.inbox()).map(({ text }) => text).reverse();
  return { ...started, notifications, tray, texts, ready };
}

export const linesOf = (file) =>
  fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];

/** A zombie has ended, even where nothing has collected it. */
export function isAlive(pid) {
  try {
    process.kill(Number(pid), 0);
    return (
      process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'))
    );
  } catch {
    return false;
  }
}

/** An environment in which `notify-send` writes down its arguments. */
export function recordNotifications() {
  const { dir, at } = scratch();
  const script = `require('fs').appendFileSync(${JSON.stringify(at('sent'))}, JSON.stringify(process.argv.slice(2)) + '\\n')`;
  fs.writeFileSync(at('notify-send'), `#!${process.execPath}\n${script}`, { mode: 0o755 });
  const sent = () =>
    linesOf(at('sent')).map((line) => {
      const args = JSON.parse(line);
      return { title: args.at(-2), body: args.at(-1), args };
    });
  return { env: { PATH: `${dir}${path.delimiter}${process.env.PATH}` }, sent };
}

export const entry = (text, time = new Date()) => `${time.toISOString()} ${text}\n`;

/** A rule on the errors in a log of its own. `log(...texts)` appends entries. */
export function logRule(when = {}, rest = {}) {
  const { at } = scratch({ 'app.log': '2024-01-05T10:00:00Z ERROR from before\n' });
  const file = at('app.log');
  const rule = {
    name: 'Errors',
    when: { kind: 'log', files: [file], filter: 'level:error', ...when },
    ...rest,
  };
  const log = (...texts) => fs.appendFileSync(file, texts.map((text) => entry(text)).join(''));
  return { rule, file, at, log };
}

export const ending = (...texts) =>
  texts.map((text) => expect.stringMatching(new RegExp(`${text}$`)));
