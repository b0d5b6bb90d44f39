import { SearchX, Tags } from 'lucide-react';
import { useState } from 'react';
import type { TaggedFile } from '../../../../app/contract/files';
import { Badge, EmptyState } from '../../../components/Feedback';
import { TextInput } from '../../../components/Form';
import { formatCount, formatDateTime, plural } from '../../../lib/format';
import { files } from '../shared/client';
import { pathWithin } from '../shared/names';
import { PathText } from '../shared/PathText';
import { Problems } from '../shared/Problems';
import { RevealButton } from '../shared/RevealButton';
import { Rows, rowSource, TIME_WIDTH } from '../shared/Rows';
import shared from '../shared/shared.module.css';
import { usePreview } from '../shared/use-preview';
import { Workspace } from '../shared/Workspace';
import { useSources } from '../state';
import styles from './Kinds.module.css';

const INTRO = {
  icon: Tags,
  title: 'List files by language or kind',
  text: 'Drop a folder to find its Python, shell scripts, configs or pictures, the newest first. A script needs no extension.',
};

const source = rowSource(files.taggedRows);

export function KindsTab() {
  const sources = useSources('kinds');
  const paths = sources?.paths ?? [];
  const [query, setQuery] = useState('');
  const scan = usePreview(files.scanTags, sources && { paths, revision: sources.revision });
  const found = usePreview(files.findTagged, scan.value && { id: scan.value.id, query });
  const words = query.split(/\s+/).filter(Boolean);
  const toggle = (tag: string) =>
    setQuery(
      (words.includes(tag) ? words.filter((word) => word !== tag) : [...words, tag]).join(' '),
    );
  const cells = ({ path, tags, modified }: TaggedFile) => [
    <PathText path={paths.length === 1 ? pathWithin(paths[0] ?? '', path) : path} title={path} />,
    tags.map((tag) => <Badge key={tag}>{tag}</Badge>),
    <span className="muted">{formatDateTime(modified)}</span>,
    <RevealButton path={path} tabIndex={-1} />,
  ];
  const list = found.value;
  return (
    <Workspace
      tab="kinds"
      intro={INTRO}
      command={['filetag', ...paths.flatMap((path) => ['--in', path]), ...words]}
      options={
        <TextInput
          mono
          className="grow"
          aria-label="Tags"
          placeholder="Tags: py sh for either, image+png for both"
          value={query}
          onChange={setQuery}
        />
      }
      preview={{ ...scan, error: scan.error ?? found.error }}
      summary={
        list && (
          <>
            {plural(list.rows, 'file')}, the newest first
            <Problems problems={scan.value?.problems} />
          </>
        )
      }
    >
      {scan.value && list && (
        <div className={shared.split}>
          <div role="group" aria-label="Kinds found" className={styles.tags}>
            {scan.value.tags.map(([tag, count]) => (
              <button
                key={tag}
                type="button"
                className="row"
                aria-pressed={words.includes(tag)}
                onClick={() => toggle(tag)}
              >
                {tag} <span className="muted">{formatCount(count)}</span>
              </button>
            ))}
          </div>
          <div className="column">
            {list.rows === 0 ? (
              <EmptyState
                icon={SearchX}
                title={query ? 'No file has these tags' : 'No file of a known kind'}
              />
            ) : (
              <Rows
                label="Tagged files"
                list={list}
                source={source}
                columns={[
                  ['File', 'minmax(0, 1fr)'],
                  ['Tags', '110px'],
                  ['Modified', TIME_WIDTH],
                  ['Show', '30px'],
                ]}
                cells={cells}
              />
            )}
          </div>
        </div>
      )}
    </Workspace>
  );
}
