import { useEffect, useEffectEvent, useRef } from 'react';
import type { Report } from '../../../app/contract/small-tools/report';
import type { FilledForm } from '../../../app/contract/toolbox';
import type { CallOptions } from '../../lib/engine';
import { plural } from '../../lib/format';
import { pick } from '../../lib/pick';
import { attempt, showToast } from '../../lib/toasts';
import { useJob } from '../../lib/use-call';
import { toolbox } from './client';
import type { Result } from './use-result';

/** A line is pasted into a prompt or a field, where its line end would submit it. */
function withoutLoneLineEnd(text: string): string {
  return text.indexOf('\n') === text.length - 1 ? text.slice(0, -1) : text;
}

async function copyReport(form: FilledForm, report: Report, options: CallOptions): Promise<void> {
  const image = report.blocks?.find((block) => block.kind === 'image');
  if (image) {
    const bytes = Uint8Array.from(atob(image.png), (char) => char.charCodeAt(0));
    const type = 'image/png';
    await navigator.clipboard.write([new ClipboardItem({ [type]: new Blob([bytes], { type }) })]);
  } else {
    const text =
      report.cut && !report.binary ? await toolbox.wholeText(form, options) : report.text;
    if (text === '') {
      showToast({
        message: report.binary ? 'This is not text; save it instead' : 'There is nothing to copy',
      });
      return;
    }
    await navigator.clipboard.writeText(withoutLoneLineEnd(text));
  }
  showToast({ message: image ? 'Copied the image' : 'Copied the result' });
}

/** What can be done with a result. `job` is whichever of them is under way. */
export function useActions(form: FilledForm | undefined, { report, current, again }: Result) {
  const job = useJob<unknown>();

  function undoable(message: string) {
    const run = () =>
      attempt(
        toolbox.undo().then(() => {
          showToast({ message: 'Undone' });
          again();
        }),
      );
    showToast({ message, actions: [{ label: 'Undo', run }] });
  }

  // Typing and then copying at once must give the result of what was typed, so the copy waits.
  const copyWhenReady = useRef(false);
  function copy() {
    copyWhenReady.current = form !== undefined && !current;
    if (form && report && current) void job.run((options) => copyReport(form, report, options));
  }
  const copyIfWaiting = useEffectEvent(() => copyWhenReady.current && copy());
  useEffect(() => {
    if (current) copyIfWaiting();
  }, [current]);

  async function save(name: string) {
    const [path] = await pick({ title: 'Save the result', kind: 'save', name });
    if (!form || path === undefined) return;
    await job.run(async (options) => {
      const { replaced } = await toolbox.save({ ...form, path }, options);
      if (replaced) undoable(`Replaced ${path}`);
      else showToast({ message: `Saved ${path}` });
    });
  }

  async function rewrite({ paths, stamp }: NonNullable<Report['edits']>) {
    if (!form) return;
    await job.run(async (options) => {
      await toolbox.rewrite({ ...form, stamp }, options);
      undoable(`Rewrote ${plural(paths.length, 'file')}`);
    });
    again();
  }

  return { job, copy, save, rewrite };
}

export type Actions = ReturnType<typeof useActions>;
