import { once } from 'node:events';
import { createTransport, type SendMailOptions } from 'nodemailer';
import { Failure } from '../../../../platform/errors';
import { isLoopback } from '../../../../platform/net/address';
import { connectToAny } from '../../../../platform/net/connect';
import { explainMiss } from '../../../../platform/net/miss';
import { trustedAuthorities } from '../../../../platform/net/trust';
import type { ActionContext, Firing } from '../../../../platform/rules/kinds';
import { TemporaryFailure } from '../../../../platform/rules/temporary-failure';
import { firstLine, shortened } from '../../words';
import { withDeadline } from '../../deadline';
import { messageOf } from '../message';
import { Secrets } from '../secrets';
import type { MailSettings } from './settings';

const CONNECT_MS = 10_000;
/** A server may take a while to scan a message before it accepts it. */
const TIMEOUT_MS = 60_000;
const SUBJECT_CHARACTERS = 150;

/** What nodemailer adds to an error. */
interface SmtpError {
  code?: string;
  command?: string;
  responseCode?: number;
  response?: string;
}

/** Rejects if any recipient is refused, though the others have been sent to by then. */
async function submit(
  { host, port, implicitTls }: MailSettings['server'],
  auth: { user: string; pass: string } | undefined,
  mail: SendMailOptions,
  signal: AbortSignal,
): Promise<void> {
  // A mail server on this machine often has a certificate of its own making.
  const local = isLoopback(host) && !implicitTls;
  const tls = { secureContext: await trustedAuthorities(), rejectUnauthorized: !local };
  const connection = await connectToAny({ host, port }, signal);
  const transport = createTransport({
    host,
    port,
    connection,
    secure: implicitTls,
    requireTLS: auth !== undefined && !local,
    tls,
    auth,
    connectionTimeout: CONNECT_MS,
    disableFileAccess: true,
    disableUrlAccess: true,
  });
  const aborted = once(signal, 'abort').then(() => Promise.reject(signal.reason as Error));
  const sent = await Promise.race([transport.sendMail(mail), aborted]);
  const { rejectedErrors = [] } = sent as { rejectedErrors?: (Error & SmtpError)[] };
  const refusal = rejectedErrors.find((one) => Number(one.responseCode) < 500) ?? rejectedErrors[0];
  if (refusal) throw refusal;
}

function explain(error: unknown): string {
  const { code, command, response, responseCode } = Object(error) as SmtpError;
  // The reply to a login may repeat it.
  if (code === 'EAUTH') return `the login was refused (${responseCode ?? 'no known method'})`;
  if (command === 'STARTTLS' && response) return 'it offers no TLS, so the password was not sent';
  return response === undefined ? explainMiss(error).message : firstLine(response);
}

export async function sendMail(settings: MailSettings, firing: Firing, context: ActionContext) {
  const { server, from, to, user, password, subject } = settings;
  const secrets = new Secrets(context.resolve);
  const auth =
    user === undefined || password === undefined
      ? undefined
      : { user: await secrets.fill(user), pass: await secrets.fill(password) };
  secrets.hide(auth?.pass ?? '', '…');
  const { title, text, origin } = messageOf(firing, context);
  const mail = {
    from,
    to,
    subject: subject ?? shortened(`${title}: ${firstLine(text)}`, SUBJECT_CHARACTERS),
    text: `${text}\n\n${origin}\n`,
    messageId: `<${context.id}@sysdeck.invalid>`,
    date: new Date(context.firedAt),
    // Out-of-office replies are not sent to such mail (RFC 3834).
    headers: { 'Auto-Submitted': 'auto-generated' },
  };
  const name = `${server.host}:${server.port}`;
  try {
    await withDeadline(TIMEOUT_MS, context.signal, (signal) => submit(server, auth, mail, signal));
    context.print(`SMTP ${name}: accepted\n`);
  } catch (error) {
    const message = `the mail failed: ${name}: ${secrets.redact(explain(error))}`;
    const { responseCode = 0 } = Object(error) as SmtpError;
    throw responseCode >= 500 ? new Failure(message) : new TemporaryFailure(message);
  }
}
