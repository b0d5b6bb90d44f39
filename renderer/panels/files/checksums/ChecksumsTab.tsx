import { Save, ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import type { SumAlgorithm, SumRequest, SumRow } from '../../../../app/contract/files';
import { Button } from '../../../components/Button';
import { Notice } from '../../../components/Feedback';
import { Checkbox, Select, TextInput } from '../../../components/Form';
import { Menu } from '../../../components/Overlay';
import { formatCount, plural } from '../../../lib/format';
import { pick } from '../../../lib/pick';
import { attempt, copyText } from '../../../lib/toasts';
import { isSumList } from '../request';
import { ALGORITHM_CHOICES, ALGORITHM_NAMES } from '../shared/algorithms';
import { files } from '../shared/client';
import { Labelled } from '../shared/Labelled';
import { PathText } from '../shared/PathText';
import { Rows, rowSource } from '../shared/Rows';
import { Counts, StatusCell, type Statuses } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { useTicks } from '../shared/use-ticks';
import { Workspace } from '../shared/Workspace';
import { useSources } from '../state';

const INTRO = {
  icon: ShieldCheck,
  title: 'Verify or write checksums',
  text: 'Drop a download and paste its digest, or drop a SHA256SUMS file to check all that it lists.',
};

const STATUSES: Statuses<SumRow['status']> = {
  match: ['Matches', 'ok'],
  mismatch: ['Differs', 'danger'],
  failed: ['Unreadable', 'danger'],
  missing: ['Missing', 'warn'],
  computed: ['Computed'],
};

const source = rowSource(files.sumRows);

function cells({ path, label, status, algorithm, digest, note }: SumRow) {
  const outcome = [
    <PathText path={label} title={path} />,
    <StatusCell look={STATUSES[status]} note={note} />,
  ];
  if (!digest) return outcome;
  return [
    ...outcome,
    algorithm && <span className="muted">{ALGORITHM_NAMES[algorithm]}</span>,
    <button
      type="button"
      tabIndex={-1}
      className="mono truncate"
      title="Copy the digest"
      onClick={() => copyText(digest, 'Copied the digest')}
    >
      {digest}
    </button>,
  ];
}

function commandOf(request: SumRequest): string[] {
  if (request.mode === 'verify') return ['checksum', '-c', request.list];
  const how = request.mode === 'expect' ? ['-e', request.digest] : ['-a', request.algorithm];
  return ['checksum', ...how, ...request.paths];
}

function verdictOn(mode: SumRequest['mode'], matches: number, rows: number) {
  if (mode === 'expect') {
    const message =
      matches > 0
        ? `${plural(matches, 'file has', 'files have')} this digest.`
        : 'No file has this digest.';
    return { good: matches > 0, message };
  }
  return {
    good: matches === rows,
    message: `${formatCount(matches)} of ${plural(rows, 'listed file')} ${matches === 1 ? 'matches' : 'match'}.`,
  };
}

export function ChecksumsTab() {
  const sources = useSources('checksums');
  const paths = sources?.paths ?? [];
  const [digest, setDigest] = useState('');
  const [algorithm, setAlgorithm] = useState<SumAlgorithm>('sha256');
  const [override, setOverride] = useState<{ path: string; isList: boolean }>();
  const only = paths.length === 1 && !sources?.copies ? paths[0] : undefined;
  const isList =
    only !== undefined && (override?.path === only ? override.isList : isSumList(only));
  const request: SumRequest = isList
    ? { mode: 'verify', list: only }
    : digest.trim()
      ? { mode: 'expect', paths, digest }
      : { mode: 'compute', paths, algorithm };
  const preview = usePreview(
    files.checksums,
    sources && { request, revision: sources.revision },
    120,
  );
  const ticking = useTicks(sources?.paths);
  const changer = useChange(() => undefined);
  const { value: list, current } = preview;
  const verdict =
    current &&
    request.mode !== 'compute' &&
    verdictOn(request.mode, current.counts.match ?? 0, current.rows);

  async function save(id: string, bsd: boolean) {
    const name = `${algorithm.toUpperCase()}SUMS`;
    const [file] = await pick({ title: 'Save the checksums', kind: 'save', name });
    if (file)
      changer.run('Wrote', (job) => files.saveSums({ id, file, bsd, ticks: ticking.ticks }, job));
  }

  const options = (
    <>
      {!isList && (
        <TextInput
          mono
          className="grow"
          aria-label="Expected digest"
          placeholder="Paste a digest to compare with"
          value={digest}
          onChange={setDigest}
        />
      )}
      {request.mode === 'compute' && (
        <Labelled label="Hash">
          <Select value={algorithm} choices={ALGORITHM_CHOICES} onChange={setAlgorithm} />
        </Labelled>
      )}
      {only !== undefined && (isList || list?.rows === 1) && (
        <Checkbox value={isList} onChange={(isList) => setOverride({ path: only, isList })}>
          This is a list of checksums
        </Checkbox>
      )}
    </>
  );
  return (
    <Workspace
      tab="checksums"
      intro={INTRO}
      command={commandOf(request)}
      options={options}
      preview={preview}
      changer={changer}
      summary={<Counts counts={list?.counts} statuses={STATUSES} />}
      action={
        current?.counts.computed && (
          <Menu
            trigger={<Button icon={Save}>Save a list</Button>}
            items={[
              {
                label: 'GNU style: digest, then name',
                run: () => attempt(save(current.id, false)),
              },
              { label: 'BSD style: name, then digest', run: () => attempt(save(current.id, true)) },
            ]}
          />
        )
      }
    >
      {verdict && (
        <Notice banner tone={verdict.good ? 'ok' : 'danger'}>
          {verdict.message}
        </Notice>
      )}
      {current && current.unreadLines.length > 0 && (
        <Notice banner tone="warn">
          {plural(current.unreadLines.length, 'line holds', 'lines hold')} no checksum, starting at
          line {current.unreadLines[0]}.
        </Notice>
      )}
      {list && (
        <Rows
          label="Checksums"
          list={list}
          source={source}
          columns={[
            ['File', 'minmax(0, 3fr)'],
            ['Status', 'minmax(0, 2fr)'],
            ['Hash', '60px'],
            ['Digest', 'minmax(0, 4fr)'],
          ]}
          cells={cells}
          ticking={
            request.mode === 'compute'
              ? { ...ticking, of: ({ path, label, digest }) => Boolean(digest) && [path, label] }
              : undefined
          }
        />
      )}
    </Workspace>
  );
}
