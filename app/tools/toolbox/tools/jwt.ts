import type { Block, Fact } from '../../../contract/small-tools/report';
import { jsonSpans } from '../json-spans';
import { MIB, readInput, textOf } from '../sources';
import { describeDistance } from '../time/distance';
import { FieldError, visible, type Outcome, type ValuesOf } from '../tool';

type Claims = Record<string, unknown>;
type Verdict = Required<Pick<Fact, 'value' | 'tone'>>;

const MAX_CHARACTERS = 100_000;
const TIMES = { iat: 'Issued', nbf: 'Not before', exp: 'Expires' };

/** JSON allows the C1 controls in a string, and a terminal would obey them. */
const asEscape = (control: string) => `\\u00${control.charCodeAt(0).toString(16)}`;

function partOf(encoded: string, name: string): { json: string; claims: Claims } {
  const json = Buffer.from(encoded, 'base64url').toString();
  try {
    const claims: unknown = JSON.parse(json);
    if (typeof claims === 'object' && claims) return { json, claims: claims as Claims };
  } catch {
    // Refused below, in words that do not quote the token.
  }
  throw new FieldError('token', `its ${name} is not a JSON object`, 1);
}

function splitToken(typed: string): string[] {
  if (typed.length > MAX_CHARACTERS)
    throw new FieldError('token', `is longer than ${MAX_CHARACTERS} characters`, 1);
  const bare = typed.replace(/^\s*(?:authorization:\s*)?bearer\s+/i, '').replace(/[\s"']/g, '');
  const parts = bare.split('.');
  if (parts.length === 5)
    throw new FieldError('token', 'it is encrypted (JWE), so its claims cannot be read', 1);
  if (parts.length !== 3 || !/^[\w.=-]+$/.test(bare))
    throw new FieldError('token', 'a JWT is three parts of base64url, with dots between', 1);
  return parts;
}

function timeOf(claim: unknown): number | undefined {
  return typeof claim === 'number' && Math.abs(claim) < 8e12 ? claim * 1000 : undefined;
}

function timeFacts(claims: Claims): Fact[] {
  return Object.entries(TIMES).flatMap(([name, label]) => {
    const time = timeOf(claims[name]);
    if (time === undefined) return [];
    const date = new Date(time).toISOString().replace('.000', '');
    return [{ label, value: `${date}, ${describeDistance(time)}` }];
  });
}

function validity({ exp, nbf }: Claims): Verdict {
  const [from, until] = [timeOf(nbf), timeOf(exp)];
  if ((exp !== undefined && until === undefined) || (nbf !== undefined && from === undefined))
    return { value: 'its exp or nbf is not a time in seconds', tone: 'danger' };
  if (until !== undefined && until <= Date.now())
    return { value: `expired ${describeDistance(until)}`, tone: 'danger' };
  if (from !== undefined && from > Date.now())
    return { value: `not valid yet; it starts ${describeDistance(from)}`, tone: 'danger' };
  if (until === undefined) return { value: 'never expires', tone: 'warn' };
  return { value: `expires ${describeDistance(until)}`, tone: 'ok' };
}

async function signature(
  token: string,
  header: Claims,
  key: ValuesOf<'jwt'>['key'],
): Promise<Verdict> {
  if (String(header.alg).toLowerCase() === 'none') return { value: 'not signed', tone: 'danger' };
  if (!key) return { value: 'not checked, for want of a key', tone: 'warn' };
  const { checkSignature } = await import('../jwt-signature');
  const keyText = await textOf(await readInput(key, MIB));
  const { valid, remark } = await checkSignature(token, header, keyText);
  if (!valid) return { value: 'does not match this key', tone: 'danger' };
  return { value: remark ? `valid, ${remark}` : 'valid', tone: 'ok' };
}

export async function run({ token, key }: ValuesOf<'jwt'>): Promise<Outcome> {
  const parts = splitToken(token);
  const header = partOf(parts[0] ?? '', 'header');
  const payload = partOf(parts[1] ?? '', 'payload');
  const signed = await signature(parts.join('.'), header.claims, key);
  const inDate = validity(payload.claims);
  const facts = [
    { label: 'Signature', ...signed },
    { label: 'Validity', ...inDate },
    ...timeFacts(payload.claims),
  ];
  const whole = jsonSpans(`{"header":${header.json},"payload":${payload.json}}`);
  return {
    output: `${whole.map(({ text }) => text.replace(/[\x7f-\x9f]/g, asEscape)).join('')}\n`,
    gist: `${inDate.value} · ${visible(payload.json)}`,
    view: (): Block[] => [
      { kind: 'facts', facts },
      { kind: 'text', title: 'Payload', spans: jsonSpans(payload.json) },
      { kind: 'text', title: 'Header', spans: jsonSpans(header.json) },
    ],
    summary: `signature: ${signed.value}; ${inDate.value}`,
    status: key && (signed.tone !== 'ok' || inDate.tone === 'danger') ? 1 : 0,
  };
}
