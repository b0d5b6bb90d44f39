import { print } from '../../../platform/terminal/output';
import { csvHeader } from '../../../logs/sink/entry-format';
import { formatted, idsOf } from '../investigate/export';
import { withSession } from './indexed';
import type { Request } from './request';
import { outputFor, stylesFor } from './styles';

export function printSorted(request: Request): Promise<void> {
  const { flags } = request;
  return withSession(request, async (session) => {
    const { view, sources } = session;
    const keys = sources.all.map(({ key }) => key);
    const styles = stylesFor(
      sources.all.map(({ source }) => source),
      flags,
    );
    const styleOf = (source: string) => styles[keys.indexOf(source)]!;
    const ids = idsOf(view, Math.max(view.length - (flags.tail ?? Infinity), 0), view.length);
    if (flags.csv) await print(csvHeader(flags.extract));
    const write = await outputFor(flags);
    for await (const text of formatted(session, ids, styleOf)) await write(Buffer.from(text));
  });
}
