import { print } from '../../../platform/terminal/output';
import { csvHeader } from '../../../logs/sink/entry-format';
import type { Session } from '../../../logs/sink/index/session';
import { MergedView } from '../../../logs/sink/table/merged-view';
import { Failure } from '../../../platform/errors';
import { formatted, formattedPieces, idsOf } from '../investigate/export';
import { withSession } from './indexed';
import type { Request } from './request';
import { outputFor, stylesFor } from './styles';

/** Undefined if no table has an entry to show. */
async function piecesWithTables(session: Session, tail: number | undefined) {
  session.countTables();
  await session.tables.settled();
  if (session.tables.problem) throw new Failure(session.tables.problem);
  if (session.tables.order.length === 0) return undefined;
  const view = new MergedView(session, {});
  if (tail === undefined) return view.all();
  return [(await view.page(await view.seatOf({ kind: 'end' }), 0, tail)).entries];
}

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
    const pieces = await piecesWithTables(session, flags.tail);
    const texts = pieces
      ? formattedPieces(session, pieces, styleOf)
      : formatted(session, ids, styleOf);
    if (flags.csv) await print(csvHeader(flags.extract));
    const write = await outputFor(flags);
    for await (const text of texts) await write(Buffer.from(text));
  });
}
