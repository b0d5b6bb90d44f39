// syslog://HOST:PORT
import { Failure, UsageError } from '../../../platform/errors';
import { isAddress } from '../../../platform/net/address';
import { PAUSE, type Address, type Chunk, type Lister, type SourceContext } from '../source';
import { StreamSource } from '../stream-source';
import { syslogRecord } from './message';
import { openReceiver, type Received } from './receiver';

/** With this much waiting to be read, TCP senders are held back; past twice that, messages are lost. */
const WAITING_CHARACTERS = 16 * 2 ** 20;

async function* receive(source: StreamSource, host: string, port: number): AsyncGenerator<Chunk> {
  let waiting: Received[] = [];
  let [characters, lost] = [0, 0];
  let wake: () => void = () => undefined;
  const receiver = await openReceiver(host, port, (messages) => {
    for (const message of messages) {
      if (characters > 2 * WAITING_CHARACTERS)
        source.notice = `${++lost} messages came faster than they were read, and are lost`;
      else characters += waiting[waiting.push(message) - 1]![0].length;
    }
    if (characters > WAITING_CHARACTERS) receiver.hold(true);
    wake();
  });
  const forget = source.onClose(() => receiver.close());
  const ended = { yet: false };
  void receiver.ended.then(() => {
    ended.yet = true;
    wake();
  });
  source.setStatus('live');
  for (let quiet = false; !ended.yet || waiting.length > 0;) {
    const taken = waiting;
    [waiting, characters] = [[], 0];
    receiver.hold(false);
    if (taken.length > 0) yield taken.map((message) => syslogRecord(...message));
    else if (!quiet) yield PAUSE;
    else await new Promise<void>((resolve) => (wake = resolve));
    quiet = taken.length === 0;
  }
  forget();
  throw new Failure('the Sysdeck that had this port has let it go');
}

export function listerFor(
  written: string,
  context: SourceContext,
  { address: key }: Address,
): Lister {
  const [, name = '', digits] = /^\[?(.*?)\]?:(\d+)\/?$/.exec(written) ?? [];
  const [host, port] = [name === 'localhost' ? '127.0.0.1' : name, Number(digits)];
  if (!isAddress(host) || !(port >= 1 && port <= 65_535))
    throw new UsageError('write the address to listen on, such as syslog://127.0.0.1:5514');

  async function* messages(source: StreamSource) {
    if (source.follows) yield* source.reconnecting(() => receive(source, host, port));
    else source.notice = 'a receiver has no earlier messages; follow it with -F';
  }
  const names = { key, title: `syslog:${port}`, carrier: 'Syslog receiver' };
  return () => [{ key, open: () => new StreamSource(names, context, messages) }];
}
