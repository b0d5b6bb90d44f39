import { Lock, SearchX } from 'lucide-react';
import { useMemo, useRef, useState } from 'react';
import { cryptContract, type CryptRow } from '../../../../app/contract/crypt';
import { Button } from '../../../components/Button';
import { EmptyState, type Tone } from '../../../components/Feedback';
import { Segmented, TextInput } from '../../../components/Form';
import { clientFor } from '../../../lib/engine';
import { baseName, formatBytes, plural } from '../../../lib/format';
import { Labelled } from '../shared/Labelled';
import { PathText } from '../shared/PathText';
import { Rows, rowSource } from '../shared/Rows';
import { StatusCell } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { useTicks, type Ticking } from '../shared/use-ticks';
import { Workspace } from '../shared/Workspace';
import { refresh, useSources } from '../state';
import { looksEncrypted } from './names';

const crypt = clientFor(cryptContract);

const INTRO = {
  icon: Lock,
  title: 'Encrypt files with a passphrase',
  text: 'Drop files to get an encrypted copy beside each, or drop .crypt files to open them. The originals stay.',
};
const MODES = [
  { value: 'encrypt', label: 'Encrypt' },
  { value: 'decrypt', label: 'Decrypt' },
] as const;

function Plan({ rows, ticking }: { rows: CryptRow[]; ticking: Ticking }) {
  const source = useMemo(
    () => rowSource(({ offset, count }) => Promise.resolve(rows.slice(offset, offset + count))),
    [rows],
  );
  function lookOf({ source, problem }: CryptRow): [string, Tone?] {
    if (problem) return ['Left out', 'warn'];
    return ticking.has(source) ? ['Ready', 'ok'] : ['Unticked'];
  }
  return (
    <Rows
      label="Plan"
      list={{ id: 'plan', rows: rows.length }}
      source={source}
      columns={[
        ['File', 'minmax(0, 1fr)'],
        ['Size', '80px'],
        ['Becomes', 'minmax(0, 1fr)'],
        ['Status', 'minmax(0, 1fr)'],
      ]}
      cells={(row) => [
        <PathText path={row.label} title={row.source} />,
        formatBytes(row.bytes),
        <PathText path={baseName(row.output)} title={row.output} />,
        <StatusCell look={lookOf(row)} note={row.problem} />,
      ]}
      ticking={{ ...ticking, of: ({ source, label, problem }) => !problem && [source, label] }}
    />
  );
}

export function CryptTab() {
  const sources = useSources('crypt');
  const paths = sources?.paths ?? [];
  const [chosen, setChosen] = useState<{ paths: string[]; decrypt: boolean }>();
  const decrypt = chosen?.paths === paths ? chosen.decrypt : paths.every(looksEncrypted);
  const [passphrase, setPassphrase] = useState('');
  const [again, setAgain] = useState('');
  const button = useRef<HTMLButtonElement>(null);
  const preview = usePreview(crypt.plan, sources && { paths, decrypt, revision: sources.revision });
  const changer = useChange((ending) => {
    if (ending === 'applied') [setPassphrase, setAgain].forEach((set) => set(''));
    refresh('crypt');
  });
  const ticking = useTicks(sources?.paths);
  const ready =
    preview.current?.filter(({ source, problem }) => !problem && ticking.has(source)) ?? [];
  const differs = !decrypt && again !== passphrase;
  const verb = decrypt ? 'Decrypt' : 'Encrypt';
  const run = () => {
    const input = { paths: ready.map(({ source }) => source), decrypt, passphrase };
    changer.run(`${verb}ed`, (job) => crypt.run(input, job));
  };
  const secret = (label: string, value: string, onChange: (value: string) => void) => (
    <Labelled label={label}>
      <TextInput
        type="password"
        value={value}
        onChange={onChange}
        onKeyDown={({ key }) => key === 'Enter' && button.current?.click()}
      />
    </Labelled>
  );
  const options = (
    <>
      <Segmented
        label="Direction"
        choices={MODES}
        value={decrypt ? 'decrypt' : 'encrypt'}
        onChange={(mode) => setChosen({ paths, decrypt: mode === 'decrypt' })}
      />
      {secret('Passphrase', passphrase, setPassphrase)}
      {!decrypt && secret('Again', again, setAgain)}
    </>
  );
  const warning = decrypt ? '' : 'Without the passphrase, nobody can open these files.';
  const hint = differs && again !== '' ? 'The passphrases differ.' : warning;
  const first = ready[0] ?? preview.value?.[0];
  return (
    <Workspace
      tab="crypt"
      intro={INTRO}
      command={['crypt', decrypt ? '-d' : '-e', ...(first ? [first.source, first.output] : [])]}
      options={options}
      preview={preview}
      changer={changer}
      summary={<span role="status">{passphrase === '' ? 'Type the passphrase.' : hint}</span>}
      action={
        <Button
          ref={button}
          variant="primary"
          disabled={ready.length === 0 || passphrase === '' || differs}
          onClick={run}
        >
          {ready.length > 0 ? `${verb} ${plural(ready.length, 'file')}` : verb}
        </Button>
      }
    >
      {preview.value?.length === 0 && (
        <EmptyState icon={SearchX} title={`Nothing to ${verb.toLowerCase()}`} />
      )}
      {preview.value && preview.value.length > 0 && <Plan rows={preview.value} ticking={ticking} />}
    </Workspace>
  );
}
