import { FolderOpen } from 'lucide-react';
import { useState } from 'react';
import { wgetsContract, type DownloadPlan } from '../../../../app/contract/wgets';
import { Button, CopyCommand } from '../../../components/Button';
import { Notice } from '../../../components/Feedback';
import { Checkbox, Field, TextInput } from '../../../components/Form';
import { clientFor } from '../../../lib/engine';
import { classes } from '../../../lib/format';
import { pick } from '../../../lib/pick';
import { shell } from '../../../lib/shell-client';
import { attempt } from '../../../lib/toasts';
import { useCall } from '../../../lib/use-call';
import { ChangeReport } from '../shared/ChangeReport';
import { visible, visibleSentence } from '../shared/names';
import { ProgressFooter } from '../shared/ProgressFooter';
import shared from '../shared/shared.module.css';
import { useChange } from '../shared/use-change';
import { usePreview } from '../shared/use-preview';
import { useSources } from '../state';
import styles from './DownloadTab.module.css';

const wgets = clientFor(wgetsContract);

function describe({ path, algorithm, exists }: DownloadPlan, resume: boolean): string {
  const [file, hash] = [visible(path), algorithm.toUpperCase().replace('SHA', 'SHA-')];
  if (!exists) return `It becomes ${file}, if its ${hash} is right.`;
  const otherwise = resume ? 'the download goes on from it' : 'it stays, and nothing is downloaded';
  return `${file} exists. Its ${hash} is checked first; if that is wrong, ${otherwise}.`;
}

/** The folder that the tabs share, unless they share files. */
function useChosenFolder(): string | undefined {
  const paths = useSources('download')?.paths;
  const [item, other] = useCall(shell.describe, paths && { paths: paths.slice(0, 2) }).value ?? [];
  return item?.kind === 'folder' && !other ? item.path : undefined;
}

export function DownloadTab() {
  const chosenFolder = useChosenFolder();
  const [given, setGiven] = useState({ after: chosenFolder, folder: chosenFolder ?? '' });
  if (chosenFolder && chosenFolder !== given.after)
    setGiven({ after: chosenFolder, folder: chosenFolder });
  const { folder } = given;
  const [url, setUrl] = useState('');
  const [checksum, setChecksum] = useState('');
  const [resume, setResume] = useState(false);
  const [revision, setRevision] = useState(0);
  const [wasThere, setWasThere] = useState<string>();
  const request = { url, checksum, folder: folder || '~/Downloads', resume };
  const typed = url.trim() !== '' && checksum.trim() !== '';
  const { current, error } = usePreview(
    wgets.plan,
    typed ? { ...request, revision } : undefined,
    150,
  );
  const changer = useChange(() => setRevision(Math.random()));
  const question = JSON.stringify(request);
  const setFolder = (path: string) => setGiven({ ...given, folder: path });
  const chooseFolder = async () => {
    const [chosen] = await pick({ title: 'Choose where to download', kind: 'folder' });
    if (chosen) setFolder(chosen);
  };
  const start = () =>
    changer.run('Downloaded and checked', async (job) => {
      const outcome = await wgets.download(request, job);
      setWasThere(outcome.batch ? undefined : question);
      return outcome;
    });
  const foundInPlace = wasThere !== undefined && changer.report?.tone === 'ok';
  return (
    <>
      {foundInPlace ? (
        wasThere === question && (
          <Notice banner tone="ok">
            The file was there already, and its checksum is right.
          </Notice>
        )
      ) : (
        <ChangeReport changer={changer} />
      )}
      <div className={shared.scroll}>
        <form
          className={classes('stack', styles.form)}
          onSubmit={(event) => {
            event.preventDefault();
            if (current && !changer.busy) start();
          }}
        >
          <h2>Download a file, and check it</h2>
          <p className="muted">The file gets its name only if its checksum is right.</p>
          <Field label="URL">
            <TextInput mono value={url} onChange={setUrl} />
          </Field>
          <Field label="Checksum" hint="MD5, SHA-1 or a SHA-2, in hex. Its length tells which.">
            <TextInput mono value={checksum} onChange={setChecksum} />
          </Field>
          <div className={classes('row', styles.folder)}>
            <Field label="Into the folder">
              <TextInput mono placeholder="~/Downloads" value={folder} onChange={setFolder} />
            </Field>
            <Button icon={FolderOpen} onClick={() => attempt(chooseFolder())}>
              Choose…
            </Button>
          </div>
          <Checkbox value={resume} onChange={setResume}>
            Keep a download that is cut short, and go on from it
          </Checkbox>
          <div className="row">
            <Button type="submit" variant="primary" disabled={!current || changer.busy}>
              Download
            </Button>
            <CopyCommand
              args={['wgets', ...(resume ? ['-c'] : []), '-P', request.folder, url, checksum]}
            />
          </div>
          {error && <Notice tone="danger">{visibleSentence(error)}</Notice>}
          {current && <p className={classes('muted', styles.plan)}>{describe(current, resume)}</p>}
        </form>
      </div>
      {changer.busy && <ProgressFooter label="Downloading" work={changer} />}
    </>
  );
}
