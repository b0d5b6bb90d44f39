import { useState } from 'react';
import type { Progress } from '../../../../app/contract/define';
import type { Outcome, Problem } from '../../../../app/contract/files';
import { useConnection, type CallOptions } from '../../../lib/engine';
import { plural } from '../../../lib/format';
import { messageOf } from '../../../lib/toasts';
import { useJob } from '../../../lib/use-call';
import { noteChange, useFiles } from '../state';
import { files } from './client';

interface Report {
  tone: 'ok' | 'warn' | 'danger';
  message: string;
  problems?: Problem[];
  /** The batch that Undo would take back. */
  batch?: string;
}

export interface Changer {
  busy: boolean;
  progress?: Progress;
  report?: Report;
  /** Runs a call that changes files. `verb` starts its report: "Renamed". */
  run: (verb: string, call: (options: CallOptions) => Promise<Outcome>) => void;
  undo: (batch: string) => void;
  cancel: () => void;
  dismiss: () => void;
}

const IN_HISTORY = 'What was done until then is in the history, and can be undone there.';
const CANCELLED: Report = { tone: 'warn', message: `Cancelled. ${IN_HISTORY}` };

type Ending = 'applied' | 'undone' | 'stopped';

/** A batch may rename these, and then says where they are. */
export const chosenPaths = () => useFiles.getState().chosen?.paths;

/** Changes files, and keeps what came of it. */
export function useChange(onEnd: (ending: Ending) => void): Changer {
  const { busy, progress, cancel, run: runJob } = useJob<undefined>();
  const [report, setReport] = useState<Report>();

  function start(verb: string, call: (options: CallOptions) => Promise<Outcome>, undoing: boolean) {
    setReport(undefined);
    const { tab, chosen } = useFiles.getState();
    void runJob(async (options) => {
      let ending: Ending = 'stopped';
      let moved: string[] | undefined;
      try {
        const { done, problems, batch, paths } = await call(options);
        moved = paths;
        if (done > 0) ending = undoing ? 'undone' : 'applied';
        const left =
          problems.length > 0 ? `, and left ${plural(problems.length, 'file')} alone` : '';
        const message = `${verb} ${plural(done, 'file')}${left}.`;
        setReport({
          tone: left ? 'warn' : 'ok',
          message,
          problems,
          batch: undoing ? undefined : batch,
        });
      } catch (error) {
        const lost = useConnection.getState().state === 'lost';
        const message = lost ? `${messageOf(error)} ${IN_HISTORY}` : messageOf(error);
        setReport(options.signal.aborted ? CANCELLED : { tone: 'danger', message });
      }
      noteChange(tab, chosen?.paths, moved);
      onEnd(ending);
      return undefined;
    });
  }

  return {
    busy,
    progress,
    report,
    cancel,
    run: (verb, call) => start(verb, call, false),
    undo: (id) =>
      start('Restored', (options) => files.undo({ id, follow: chosenPaths() }, options), true),
    dismiss: () => setReport(undefined),
  };
}
