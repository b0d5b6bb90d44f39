import { panelToolNames, smallTools } from '../../../app/contract/small-tools';
import { fieldForFiles } from '../../../app/contract/small-tools/files';
import type { ToolboxRequest } from '../../../app/contract/toolbox';
import type { Dropped, PanelAction } from '../../lib/panel';
import { useToolbox } from './state';

/** What is open comes first if it takes files at all; then the tools made for such files. */
export function offersFor(items: Dropped[]): PanelAction[] {
  if (items.some(({ kind }) => kind !== 'file')) return [];
  const { chosen, visible } = useToolbox.getState();
  const names = items.map(({ name }) => name);
  const files = { paths: items.map(({ path }) => path), copy: items.some(({ copy }) => copy) };
  const offers = panelToolNames.flatMap((tool): (PanelAction & { rank: number })[] => {
    const { title } = smallTools[tool];
    if (tool === 'diff' && items.length <= 2 && (tool === chosen || items.length === 2))
      return [{ title, request: { tool, files }, rank: tool === chosen ? 0 : 2 }];
    const found = fieldForFiles(smallTools[tool], names, tool === chosen);
    if (!found) return [];
    const request: ToolboxRequest = { tool, files: { ...files, field: found.name } };
    const takesAnything = found.field.drops?.test('') ?? false;
    return [
      {
        title: tool === 'qr' ? 'Read the QR code' : title,
        request,
        rank: tool === chosen ? 0 : takesAnything ? 2 : 1,
      },
    ];
  });
  if (visible && !chosen) offers.push({ title: 'Tools that fit', request: { files }, rank: 0 });
  return offers.sort((a, b) => a.rank - b.rank);
}
