import { Lock, SearchX } from 'lucide-react';
import { useRef, useState } from 'react';
import { cryptContract, type CryptRow } from '../../../../app/contract/crypt';
import { Button } from '../../../components/Button';
import { EmptyState } from '../../../components/Feedback';
import { Segmented, TextInput } from '../../../components/Form';
import { clientFor } from '../../../lib/engine';
import { baseName, classes, formatBytes, plural } from '../../../lib/format';
import { Labelled } from '../shared/Labelled';
import { PathText } from '../shared/PathText';
import shared from '../shared/shared.module.css';
import { StatusCell } from '../shared/Status';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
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
const GRID = { gridTemplateColumns: 'minmax(0, 3fr) 80px minmax(0, 3fr) minmax(0, 3fr)' };

function Plan({ rows }: { rows: CryptRow[] }) {
  return (
    <div role="table" aria-label="Plan" tabIndex={0} className={shared.table}>
      <div role="row" className={classes(shared.cells, shared.head)} style={GRID}>
        {['File', 'Size', 'Becomes', 'Status'].map((heading) => (
          <span role="columnheader" key={heading}>
            {heading}
          </span>
        ))}
      </div>
      {rows.map(({ source, label, output, bytes, problem }) => (
        <div role="row" key={source} className={shared.cells} style={GRID}>
          <div role="cell">
            <PathText path={label} title={source} />
          </div>
          <div role="cell">{formatBytes(bytes)}</div>
          <div role="cell">
            <PathText path={baseName(output)} title={output} />
          </div>
          <div role="cell">
            <StatusCell look={problem ? ['Left out', 'warn'] : ['Ready', 'info']} note={problem} />
          </div>
        </div>
      ))}
    </div>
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
  const ready = preview.current?.filter(({ problem }) => !problem) ?? [];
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
  const first = preview.value?.[0];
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
      {preview.value && preview.value.length > 0 && <Plan rows={preview.value} />}
    </Workspace>
  );
}
