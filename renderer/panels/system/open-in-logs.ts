import { goTo } from '../../lib/navigation';

export function openInLogs(path: string): void {
  goTo({ panel: 'logs', request: { paths: [path] } });
}

export const openJournal = (unit: string) => openInLogs(`journal:${unit}`);
