import { errorCode, Failure, reasonOf } from '../../../platform/errors';
import { Refusal } from '../source';

/** What may pass by itself: a server or a shard that is down, slow or overloaded. */
export class Outage extends Failure {
  constructor(
    message: string,
    /** ClickHouse's number for it, or the system's name. */
    readonly kind?: number | string,
  ) {
    super(message);
  }
}

/** What the server will not do, however often it is asked. */
export class ServerRefusal extends Refusal {
  constructor(
    message: string,
    readonly number: number,
  ) {
    super(message);
  }
}

export const SAME_ID_IS_RUNNING = 216;
export const UNKNOWN_IDENTIFIER = 47;
export const NO_SUCH_TABLE = [60, 81];
const BAD_LOGIN = [192, 193, 194, 516];
/** Broken reads, timeouts, a full server, a full disk, too many parts, no replica, a shutdown. */
const PASSING = [
  3, 32, 33, 95, 96, 159, 198, 202, 203, 209, 210, 216, 236, 241, 242, 243, 252, 279, 285, 319, 394,
  425, 519, 999, 1000,
];
const NO_CONNECTION = /All connection tries failed|NetException|Attempt to read after eof/;
const ENDPOINT = /(?:\[[\da-f:.]+\]|[a-z\d][\w.-]*\.[\w-]+|\b[a-z][\w-]*):\d{2,5}\b/gi;
const MAX_MESSAGE = 400;

function plainWords(said: string): string {
  const words = said
    .replace(/Code: \d+[.,] (?:e\.displayText\(\) = )?|DB::(?:Net)?Exception: /g, '')
    .replace(/, e\.what\(\) = .*|\s*\([A-Z_]+\) \(version .*|[.,]?\s*Stack trace.*/s, '')
    .replace(/\s*Expected one of: .*|\.? In scope SELECT .*/s, '')
    .replace(/\s+/g, ' ')
    .replace(/[. ]+$/, '');
  return words.length > MAX_MESSAGE ? `${words.slice(0, MAX_MESSAGE)}…` : words;
}

/** The failure that a server's answer tells of. `account` is USER@HOST:PORT. */
export function faultIn(answer: string, status: number, account: string): Failure {
  const at = answer.search(/Code: \d+[.,] /);
  if (at < 0) {
    if (/Port \d+ is for clickhouse-client/.test(answer))
      return new Refusal("this is the server's native port; give its HTTP port, often 8123");
    const message = `the answer (HTTP ${status}) is not ClickHouse's`;
    return status >= 500 || status === 200 ? new Outage(message) : new Refusal(message);
  }
  const said = answer.slice(at);
  const number = parseInt(said.slice('Code: '.length));
  if (BAD_LOGIN.includes(number)) {
    const advice = 'give the password in CLICKHOUSE_PASSWORD, a file or the keychain';
    return new ServerRefusal(`the login as ${account} was refused; ${advice}`, number);
  }
  const lacking = /There is no table .* on server: \S+/.exec(said);
  if (lacking) return new ServerRefusal(lacking[0], number);
  if (!PASSING.includes(number)) return new ServerRefusal(plainWords(said), number);
  const shards = NO_CONNECTION.test(said) ? [...new Set(said.match(ENDPOINT))] : [];
  const message = shards.length > 0 ? `the shard at ${shards.join(', ')} is down` : undefined;
  return new Outage(message ?? plainWords(said), number);
}

/** The failure of a request that got no whole answer. */
export function networkFault(error: unknown, server: string): Failure {
  const code = errorCode(error) ?? '';
  const message = `cannot reach ${server}: ${code === 'ECONNRESET' ? 'the connection broke' : reasonOf(error) || code}`;
  if (code === 'EPROTO') return new Refusal(`${server} does not speak TLS; write clickhouse://`);
  return /CERT|SIGN|^ERR_TLS|^HPE_/.test(code) ? new Refusal(message) : new Outage(message, code);
}
