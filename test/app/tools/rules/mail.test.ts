import { expect, test, vi } from 'vitest';
import { lacks } from '../../../support/files';
import { makeAuthority, startMailServer } from './receivers';
import { logRule, startRules } from './support';

const mailTo = (server, rest = {}) => ({
  kind: 'mail',
  server,
  from: 'Alerts <a@corp.test>',
  to: 'ops@corp.test',
  ...rest,
});
const refusal = (responseCode, text) => Object.assign(new Error(text), { responseCode });
const sendTest = async (action) =>
  (await startRules([])).api.testAction({ name: 'Errors', when: { kind: 'log' }, action });
const onAuth = ({ username, password }, _, done) =>
  password === 's3cret' ? done(null, { user: username }) : done(refusal(535, `not ${password}`));

test('an alert is mailed after a 451, as text that adds no header or recipient', async () => {
  const refusals = [refusal(451, 'greylisted')];
  const { server, mails } = await startMailServer({
    disabledCommands: ['STARTTLS'],
    onRcptTo: (_, __, done) => done(refusals.shift()),
  });
  const { rule, file, log } = logRule({}, { do: [mailTo(server)] });
  await startRules([rule]);
  log('ERROR größe\rBcc: x@other.test\n.\n  at <main>');
  await expect
    .poll(() => mails)
    .toMatchObject([
      {
        recipients: ['ops@corp.test'],
        from: { name: 'Alerts' },
        subject: expect.stringMatching(/^Errors: .*ERROR größe/),
        text: expect.stringContaining(`\n.\n  at <main>\n\n${file} · `),
        messageId: expect.stringMatching(/^<[\da-f-]{36}@/),
      },
    ]);
  expect(mails[0].bcc).toBeUndefined();
});

test('a refused recipient fails for good, also where another was accepted', async () => {
  const { server, mails } = await startMailServer({
    disabledCommands: ['STARTTLS'],
    onRcptTo: ({ address }, _, done) =>
      done(address === 'gone@corp.test' ? refusal(550, 'no such user') : null),
  });
  const { rule, log } = logRule(
    {},
    { do: [mailTo(server, { to: ['ops@corp.test', 'gone@corp.test'] })] },
  );
  const { api } = await startRules([rule]);
  log('ERROR 1');
  await expect
    .poll(api.outbox)
    .toMatchObject([{ state: 'failed', error: expect.stringContaining('550 no such user') }]);
  expect(mails).toHaveLength(1);
});

test.skipIf(lacks('openssl'))(
  'it logs in over STARTTLS or TLS, and never shows the password',
  async () => {
    const { ca, tls } = makeAuthority();
    const login = { user: 'me', password: '${env:MAIL_PASSWORD}' };
    vi.stubEnv('MAIL_PASSWORD', 's3cret');
    const upgraded = await startMailServer({ ...tls, onAuth });
    expect(await sendTest(mailTo(upgraded.server, login))).toEqual({
      output: `SMTP ${upgraded.server}: accepted`,
    });
    const wrong = await sendTest(mailTo(upgraded.server, { ...login, password: 'guess' }));
    expect(wrong.error).toMatch(/: the login was refused \(535\)$/);

    const direct = await startMailServer({ ...tls, onAuth, secure: true });
    const action = mailTo(`smtps://${direct.server}`, login);
    expect((await sendTest(action)).error).toContain('certificate');
    vi.stubEnv('SYSDECK_CA_CERTS', ca);
    expect((await sendTest(action)).error).toBeUndefined();
    expect([...upgraded.mails, ...direct.mails]).toMatchObject(
      Array(2).fill({ secure: true, user: 'me' }),
    );
  },
);

test.each([
  [() => ({ to: 'ops' }), 'to must be an address'],
  [(server) => ({ server: `smtp://me:pass@${server}` }), 'server must be HOST:PORT'],
  [() => ({ user: 'me' }), 'password is required'],
])('a mistake is named (%#)', async (settings, message) => {
  const { server } = await startMailServer();
  await expect(sendTest(mailTo(server, settings(server)))).rejects.toThrow(message);
});
