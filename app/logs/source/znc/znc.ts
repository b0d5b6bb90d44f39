// znc:[HOME][::NETWORK/CHANNEL]
import { rest } from '../../../platform/rules/waiting';
import { PAUSE, type Lister, type LogRecord, type SourceContext, type Start } from '../source';
import { StreamSource } from '../stream-source';
import { findChannels, foldersOf, type Channel } from './channels';
import { dayOf, monthsOf, type ChatLine } from './lines';

const POLL_MS = 2000;
const NICK = /^(?:<([^>\s]+)>|\* (\S+)|-(\S+)- )/;

/** So many lines of that day were read. It holds when the day moves into an archive. */
interface Position {
  day: string;
  lines: number;
}

function recordOf({ stamp, text, said }: ChatLine, { network, name }: Channel): LogRecord {
  const [, speaker, actor, noticer] = NICK.exec(said) ?? [];
  const nick = speaker ?? actor ?? noticer;
  return {
    text,
    message: said,
    time: Date.parse(`${stamp.replace(' ', 'T')}Z`) * 1000 || undefined,
    zoneless: true,
    level: said.startsWith('*** ') ? 'debug' : 'info',
    fields: { network, channel: name, ...(nick && { nick }) },
  };
}

async function* read(source: StreamSource, current: () => Promise<Channel>, start: Start) {
  let position = start.at === 'position' ? (start.position as Position) : undefined;
  let skipping = start.at === 'end';
  yield* source.reconnecting(async function* () {
    do {
      const channel = await current();
      const since = position?.day ?? (skipping ? channel.files.at(-1)?.period : undefined);
      const seen = { day: '', lines: 0 };
      for await (const month of monthsOf(channel.files, since)) {
        const fresh = month.filter((line) => {
          seen.lines = dayOf(line) === seen.day ? seen.lines + 1 : 1;
          seen.day = dayOf(line);
          const { day = '', lines = 0 } = position ?? {};
          return seen.day > day || (seen.day === day && seen.lines > lines);
        });
        if (fresh.length === 0) continue;
        source.stream.position = position = { ...seen };
        if (!skipping) yield fresh.map((line) => recordOf(line, channel));
      }
      skipping = false;
      source.setStatus('live');
      yield PAUSE;
    } while (source.follows && (await rest(POLL_MS, source.signal)));
  });
}

export function listerFor(written: string, context: SourceContext): Lister {
  const [home = '', wanted] = written.split('::');
  const folders = foldersOf(home || undefined);
  const titleOf = ({ network, name }: Channel) => `${network}/${name}`;
  let listing: { at: number; channels: Promise<Channel[]> } | undefined;
  /** All channels share one look at the folders. */
  function list(): Promise<Channel[]> {
    if (!listing || performance.now() - listing.at > POLL_MS)
      listing = { at: performance.now(), channels: findChannels(folders) };
    return listing.channels;
  }
  return async () =>
    (await list()).flatMap((channel) => {
      const title = titleOf(channel);
      if (wanted && ![title, channel.network, channel.name].includes(wanted)) return [];
      const current = async () =>
        (await list()).find((one) => titleOf(one) === title) ?? { ...channel, files: [] };
      const names = { key: `znc:${home}::${title}`, title, carrier: 'ZNC' };
      const open = (start: Start) =>
        new StreamSource(names, context, (source) => read(source, current, start));
      return { key: names.key, open };
    });
}
