import { smallTools } from '../../../app/contract/small-tools';
import { isEntered } from '../../../app/contract/small-tools/declare';
import { entryForFiles } from '../../../app/contract/small-tools/files';
import { toolboxRequest } from '../../../app/contract/toolbox';
import { openTool, updateForm, useToolbox } from './state';

/** Two files fill both sides. One fills the first side that is empty, or else the second. */
function compare([first = '', second]: string[]): void {
  const hasBefore = isEntered(useToolbox.getState().forms.diff?.entries.before);
  const entries =
    second === undefined
      ? { [hasBefore ? 'after' : 'before']: { paths: [first] } }
      : { before: { paths: [first] }, after: { paths: [second] } };
  updateForm('diff', { entries });
}

export function handle(request: unknown): void {
  const { tool, files, find } = toolboxRequest.parse(request);
  if (find) {
    useToolbox.setState({ searchWanted: true, focusWanted: false });
    return;
  }
  if (files) {
    const { paths, copy, field: name = '' } = files;
    const field = tool && smallTools[tool].fields[name];
    if (field)
      updateForm(tool, { mode: field.mode, entries: { [name]: entryForFiles(field, paths) } });
    else if (tool === 'diff') compare(paths);
    else useToolbox.setState({ pasted: { paths } });
    if (copy) useToolbox.setState(({ copies }) => ({ copies: [...copies, ...paths] }));
  }
  openTool(tool);
}
