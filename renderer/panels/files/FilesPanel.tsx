import type { ComponentType } from 'react';
import { PanelFrame, Tabs } from '../../components/Layout';
import { ChecksumsTab } from './checksums/ChecksumsTab';
import { CryptTab } from './crypt/CryptTab';
import { DownloadTab } from './download/DownloadTab';
import { DupesTab } from './dupes/DupesTab';
import { HistoryTab } from './history/HistoryTab';
import { KindsTab } from './kinds/KindsTab';
import { RenameTab } from './rename/RenameTab';
import { ReplaceTab } from './replace/ReplaceTab';
import { request, type Tab } from './request';
import { ChosenPaths } from './shared/ChosenPaths';
import { show, useFiles } from './state';
import { TextTab } from './text/TextTab';
import { TracksTab } from './tracks/TracksTab';
import { UsageTab } from './usage/UsageTab';

const TABS: { value: Tab; label: string; Content: ComponentType }[] = [
  { value: 'rename', label: 'Rename', Content: RenameTab },
  { value: 'dupes', label: 'Duplicates', Content: DupesTab },
  { value: 'usage', label: 'Disk usage', Content: UsageTab },
  { value: 'kinds', label: 'Kinds', Content: KindsTab },
  { value: 'checksums', label: 'Checksums', Content: ChecksumsTab },
  { value: 'text', label: 'Text', Content: TextTab },
  { value: 'replace', label: 'Replace', Content: ReplaceTab },
  { value: 'tracks', label: 'Tracks', Content: TracksTab },
  { value: 'crypt', label: 'Encrypt', Content: CryptTab },
  { value: 'download', label: 'Download', Content: DownloadTab },
  { value: 'history', label: 'History', Content: HistoryTab },
];

export function handle(input: unknown): void {
  show(request.parse(input));
}

export function View() {
  const tab = useFiles((state) => state.tab);
  return (
    <PanelFrame title="Files" tools={tab !== 'download' && <ChosenPaths tab={tab} />}>
      <Tabs label="File tools" value={tab} tabs={TABS} onChange={(value) => show({ tab: value })}>
        {/* Every tab stays mounted, so that its work goes on and its options stay. */}
        {TABS.map(({ value, Content }) => (
          <div key={value} className="column" hidden={value !== tab}>
            <Content />
          </div>
        ))}
      </Tabs>
    </PanelFrame>
  );
}
