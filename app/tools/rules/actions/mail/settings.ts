import { z } from 'zod';
import { parsedText, text, textList } from '../../../../platform/rules/settings';

const PORTS = { smtp: 25, smtps: 465 };
const NOT_AN_ADDRESS = 'must be an address such as ops@example.com';
/** With or without a name before it. */
const isAddress = (written: string) => /^[^\p{Cc}]*[^\s@]@[^\s@][^\p{Cc}@]*$/u.test(written);

/** `HOST[:PORT]`, with `smtp://` or `smtps://` before it or neither. */
const server = parsedText((written) => {
  const [, scheme, bracketed, plain, number] =
    /^(?:(smtps?):\/\/)?(?:\[([\da-f:]+)\]|([\w.-]+))(?::(\d+))?\/?$/i.exec(written) ?? [];
  const host = bracketed ?? plain;
  const implicitTls = scheme ? scheme.toLowerCase() === 'smtps' : Number(number) === PORTS.smtps;
  const port = Number(number ?? (implicitTls ? PORTS.smtps : PORTS.smtp));
  if (!host || port < 1 || port > 65_535)
    throw new Error('must be HOST:PORT, such as mail.example.com:587, with no user or password');
  return { host, port, implicitTls };
});

export const mailSettings = z
  .strictObject({
    server,
    from: text.refine(isAddress, NOT_AN_ADDRESS),
    to: textList.refine(
      (all) => all.flatMap((one) => one.match(/[^@]*@[^,]*/g) ?? '').every(isAddress),
      NOT_AN_ADDRESS,
    ),
    user: text.optional(),
    password: text.optional(),
    subject: text.optional(),
  })
  .refine(({ user, password }) => user === undefined || password !== undefined, {
    path: ['password'],
    error: 'is required with a user',
  })
  .refine(({ user, password }) => password === undefined || user !== undefined, {
    path: ['user'],
    error: 'is required with a password',
  });
export type MailSettings = z.infer<typeof mailSettings>;
