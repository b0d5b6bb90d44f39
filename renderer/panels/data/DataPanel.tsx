import { Braces, ClipboardPaste, FolderOpen, GitCompareArrows, X } from 'lucide-react';
import { lazy, Suspense, useEffect, useState } from 'react';
import { z } from 'zod';
import { jqArguments, type Source, type TextStyle } from '../../../app/contract/data';
import { Button, CopyCommand, IconButton } from '../../components/Button';
import { EmptyState } from '../../components/Feedback';
import { Segmented } from '../../components/Form';
import { PanelFrame } from '../../components/Layout';
import { usePanelVisible } from '../../lib/navigation';
import { attempt } from '../../lib/toasts';
import { CompareDialog } from './CompareDialog';
import {
  change,
  compareFiles,
  defaultQuery,
  namedArguments,
  openFile,
  openForSql,
  openSample,
  openSource,
  shownStyle,
  startTyping,
  useData,
} from './state';
import { Workspace } from './Workspace';

const SqlWorkspace = lazy(async () => ({ default: (await import('./SqlWorkspace')).SqlWorkspace }));

const LANGUAGES = [
  { value: 'jq', label: 'jq' },
  { value: 'sql', label: 'SQL' },
] as const;

const request = z.discriminatedUnion('action', [
  z.object({ action: z.literal('open'), path: z.string().optional() }),
  z.object({ action: z.literal('sql'), paths: z.array(z.string()).optional() }),
  z.object({ action: z.literal('compare'), a: z.string().optional(), b: z.string().optional() }),
  z.object({ action: z.enum(['type', 'sample']) }),
]);

const STYLE_FLAGS: Record<TextStyle, string[]> = {
  json: [],
  lines: ['-c'],
  raw: ['-r'],
  yaml: ['--to', 'yaml'],
  flat: ['--to', 'flat'],
  csv: ['--to', 'csv'],
};

export async function handle(raw: unknown): Promise<void> {
  const asked = request.parse(raw);
  if (asked.action === 'open' && !asked.path) change({ language: 'jq' });
  if (asked.action === 'open') await openFile(asked.path);
  else if (asked.action === 'sql') await openForSql(asked.paths);
  else if (asked.action === 'compare') await compareFiles(asked.a, asked.b);
  else if (asked.action === 'sample') await openSample();
  else startTyping();
}

/** Text pasted anywhere but into a field becomes the input. */
function usePasteAsInput(): void {
  const visible = usePanelVisible();
  useEffect(() => {
    if (!visible) return;
    const onPaste = ({ target, clipboardData, defaultPrevented }: ClipboardEvent) => {
      const text = clipboardData?.getData('text/plain');
      const taken = target instanceof Element && target.closest('input, textarea, [role=dialog]');
      if (text && !taken && !defaultPrevented) openSource({ text });
    };
    window.addEventListener('paste', onPaste);
    return () => window.removeEventListener('paste', onPaste);
  }, [visible]);
}

function SameAsCommand({ source }: { source: Source }) {
  const { morePaths, read, language, sql, filter, args, slurp } = useData();
  const style = useData(shownStyle);
  const reading = [
    ...(read.format ? ['--from', read.format] : []),
    ...(read.header === false ? ['--no-header'] : []),
    ...(read.strings ? ['--strings'] : []),
  ];
  const paths = 'path' in source ? [source.path] : [];
  if (language === 'jq') {
    const query = jqArguments({ filter, slurp, args: namedArguments(args) });
    return <CopyCommand args={['jq', ...reading, ...STYLE_FLAGS[style], ...query, ...paths]} />;
  }
  // The space keeps a comment on top from being read as an option.
  const query = (sql.trim() || defaultQuery(source)).replace(/^-/, ' -');
  return <CopyCommand args={['sql', ...reading, query, paths[0] ?? '-', ...morePaths]} />;
}

/** A language that was used on this input keeps what it has read while the other is shown. */
function Workspaces({ source }: { source: Source }) {
  const language = useData((state) => state.language);
  const [used, setUsed] = useState<Partial<Record<typeof language, Source>>>({});
  if (used[language] !== source) setUsed({ ...used, [language]: source });
  const has = (which: typeof language) => which === language || used[which] === source;
  const shownFor = (which: typeof language) =>
    which === language ? undefined : { display: 'none' };
  return (
    <>
      <div className="column" style={shownFor('jq')}>
        {has('jq') && <Workspace source={source} />}
      </div>
      <div className="column" style={shownFor('sql')}>
        <Suspense>{has('sql') && <SqlWorkspace source={source} />}</Suspense>
      </div>
    </>
  );
}

export function View() {
  const source = useData((state) => state.source);
  const comparing = useData((state) => state.comparing);
  const language = useData((state) => state.language);
  usePasteAsInput();
  const open = () => attempt(language === 'sql' ? openForSql() : openFile());
  const compare = () => attempt(compareFiles(source && 'path' in source ? source.path : undefined));

  return (
    <PanelFrame
      title="Data"
      tools={
        <>
          {source && (
            <div className="row grow">
              <Segmented
                label="Language"
                choices={LANGUAGES}
                value={language}
                onChange={(chosen) => change({ language: chosen })}
              />
            </div>
          )}
          {source && <IconButton icon={FolderOpen} label="Open a file" onClick={open} />}
          {source && (
            <IconButton icon={ClipboardPaste} label="Type or paste data" onClick={startTyping} />
          )}
          <IconButton icon={GitCompareArrows} label="Compare by structure" onClick={compare} />
          {source && <SameAsCommand source={source} />}
          {source && 'path' in source && (
            <IconButton
              icon={X}
              label="Close the file"
              onClick={() => change({ source: undefined })}
            />
          )}
        </>
      }
    >
      {source ? (
        <Workspaces source={source} />
      ) : (
        <EmptyState
          icon={Braces}
          title="Query data with jq or SQL"
          actions={
            <>
              <Button variant="primary" icon={FolderOpen} onClick={open}>
                Open a file
              </Button>
              <Button onClick={startTyping}>Type or paste</Button>
              <Button onClick={() => attempt(openSample())}>Try a sample</Button>
            </>
          }
        >
          Drop or paste JSON, JSON lines, YAML, TOML, CSV, Parquet or a Firefox mozLz4 file. Type a
          filter or a query, and see its result as a tree, a table, text or a chart.
        </EmptyState>
      )}
      {comparing && <CompareDialog {...comparing} />}
    </PanelFrame>
  );
}
