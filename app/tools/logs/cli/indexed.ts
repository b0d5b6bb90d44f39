// The index of the window, for the flags of `sysdeck logs` that need it: --sort and --stats.
import { Failure } from '../../../platform/errors';
import { skipNotice } from '../../../logs/filter/selector';
import { Session } from '../../../logs/sink/index/session';
import { statusOf } from '../source-status';
import { SourceReport, type Request } from './request';
import { sizeOf } from './size';

/** Threads take longer to start and warm up than indexing this much does. */
const THREADS_FROM_BYTES = 400 * 2 ** 20;

export async function withSession(
  request: Request,
  use: (session: Session) => Promise<void>,
): Promise<void> {
  const { args, settings } = request;
  const { terms, since, until } = request.selection;
  const bounded = since !== undefined || until !== undefined;
  const span = bounded ? { from: since ?? -Number.MAX_VALUE, to: until ?? Number.MAX_VALUE } : null;
  let failure: unknown;
  const session = new Session(
    {
      inputs: args.map((path) => ({ kind: 'path', path })),
      closed: [],
      settingsOf: (key) => settings.of(key),
      criteria: { terms, span, hidden: [] },
      sorted: request.flags.sort === true,
    },
    {
      follow: false,
      alone: !request.flags.sort && (await sizeOf(args)) < THREADS_FROM_BYTES,
      onFailure: (error) => (failure = error),
    },
  );
  try {
    await session.settled();
    if (failure) throw failure as Error;
    if (session.filterProblem) throw new Failure(session.filterProblem);
    settings.checkAgainst(session.sources.all.map(({ key }) => key));
    const report = new SourceReport();
    const blocks = session.timeline.tracks.flatMap((track) => track.blocks);
    for (const { source, line } of session.view.filter.skippedIn(blocks))
      report.failure(source, skipNotice(line));
    for (const source of session.sources.all) {
      const { notice, problem } = statusOf(session, source);
      if (notice) report.notice(source.key, notice);
      if (problem) report.failure(source.key, problem);
    }
    await use(session);
  } finally {
    await session.close();
  }
}
