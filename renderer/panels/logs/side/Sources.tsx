import { Settings2, X } from 'lucide-react';
import { Fragment, useState } from 'react';
import type { LogsState, SourceInfo } from '../../../../app/contract/logs';
import type { Preferences, SourceSettings } from '../../../../app/contract/logs-workspace';
import { Button, IconButton } from '../../../components/Button';
import { Checkbox, Select, TextInput } from '../../../components/Form';
import { baseName, classes, formatCount } from '../../../lib/format';
import { attempt } from '../../../lib/toasts';
import { FEW_SOURCES, sourceColor } from '../colors';
import { logs, prefer, set } from '../store';
import { readingOf } from './reading';
import styles from './Side.module.css';
import { SourceState } from './SourceState';

type Grouping = NonNullable<Preferences['groupSources']>;

const GROUPINGS = [
  { value: 'none', label: 'No groups' },
  { value: 'name', label: 'By name' },
  { value: 'folder', label: 'By folder' },
  { value: 'format', label: 'By format' },
] as const;

const GROUP_OF: Record<Grouping, (source: SourceInfo) => string> = {
  none: () => '',
  // Numbers and hashes tell the members of a group apart.
  name: ({ brief }) => brief.replace(/\b[a-f\d]*\d[a-f\d]*\b|\d+/g, '*'),
  folder: ({ key, isFile }) => (isFile ? key.slice(0, -baseName(key).length) : 'Live sources'),
  format: ({ layout }) => layout ?? 'Nothing yet',
};

function hide(sources: SourceInfo[]): void {
  attempt(logs.hideSources({ keys: sources.map(({ key }) => key) }));
}

interface SourceProps {
  source: SourceInfo;
  settings?: SourceSettings;
  /** Among many, a source gets one line and its name no colour. */
  crowded: boolean;
  onShowOnly: () => void;
}

function Source({ source, settings = {}, crowded, onShowOnly }: SourceProps) {
  const { key, name, brief, color, layout, entries, problem } = source;
  const reading = layout ? readingOf(source) : problem ? '' : 'Nothing yet';
  const facts = [reading, settings.zone, settings.offset].filter(Boolean).join(' · ');
  const shownName = crowded ? brief : name;
  return (
    <li className={styles.item} data-crowded={crowded}>
      <Checkbox
        aria-label={`Show ${name}`}
        style={{ accentColor: sourceColor(color) }}
        value={!settings.hidden}
        onChange={(shown) =>
          attempt(logs.configure({ key, settings: { ...settings, hidden: !shown } }))
        }
      />
      <div className={styles.main}>
        <div className="row">
          <button
            className={classes('truncate', styles.name)}
            aria-label={`Show only ${shownName}`}
            title={`${key}\nClick to show only this one, or all again`}
            style={crowded || color >= FEW_SOURCES ? undefined : { color: sourceColor(color) }}
            onClick={onShowOnly}
          >
            {shownName}
          </button>
          <span className={classes('grow truncate', styles.small)} title={facts}>
            {crowded && facts}
          </span>
          <span className={styles.number}>{formatCount(entries)}</span>
        </div>
        {!crowded && <span className={styles.small}>{facts}</span>}
        <SourceState source={source} />
      </div>
      <div className={styles.tools}>
        <IconButton
          icon={Settings2}
          label={`Settings of ${name}`}
          onClick={() => set({ dialog: { kind: 'source', key } })}
        />
        <IconButton icon={X} label={`Close ${name}`} onClick={() => attempt(logs.close({ key }))} />
      </div>
    </li>
  );
}

export function Sources({ state: { sources, workspace, preferences } }: { state: LogsState }) {
  const [typed, setTyped] = useState('');
  const crowded = sources.length > FEW_SOURCES;
  const grouping = crowded ? (preferences.groupSources ?? 'none') : 'none';
  const hidden = sources.filter(({ key }) => workspace.settings[key]?.hidden);
  const wanted = crowded ? typed.trim().toLowerCase() : '';
  const found = sources.filter(({ name, brief }) =>
    `${name} ${brief}`.toLowerCase().includes(wanted),
  );
  const groups = [...new Set(found.map(GROUP_OF[grouping]))].map((title) => ({
    title,
    members: found.filter((source) => GROUP_OF[grouping](source) === title),
  }));

  const groupName = (title: string) => (grouping === 'folder' ? baseName(title) : title);

  /** If only these are shown already, all come back. */
  function showOnly(chosen: SourceInfo[]): void {
    const alone = sources.every((one) => chosen.includes(one) !== hidden.includes(one));
    hide(alone ? [] : sources.filter((one) => !chosen.includes(one)));
  }

  return (
    <>
      {crowded && (
        <div className={styles.controls}>
          <div className={styles.inline}>
            <TextInput
              type="search"
              className="grow"
              aria-label="Search sources"
              placeholder={`Search ${sources.length}`}
              value={typed}
              onChange={setTyped}
              onKeyDown={({ key }) => key === 'Enter' && found.length > 0 && showOnly(found)}
            />
            <Select
              aria-label="Group sources"
              value={grouping}
              choices={GROUPINGS}
              onChange={(groupSources) => prefer({ groupSources })}
            />
          </div>
          {found.length === 0 && <p className="muted">No source has that in its name.</p>}
        </div>
      )}
      <ul className={styles.scroll} aria-label="Sources">
        {groups.map(({ title, members }) => (
          <Fragment key={title}>
            {grouping !== 'none' && (
              <li className={styles.group}>
                <button
                  className="row"
                  title={title}
                  aria-label={`Show only the group ${groupName(title)} ${members.length}`}
                  onClick={() => showOnly(members)}
                >
                  <span className="grow truncate">{groupName(title)}</span>{' '}
                  <span>{members.length}</span>
                </button>
              </li>
            )}
            {members.map((source) => (
              <Source
                key={source.key}
                source={source}
                settings={workspace.settings[source.key]}
                crowded={crowded}
                onShowOnly={() => showOnly([source])}
              />
            ))}
          </Fragment>
        ))}
      </ul>
      {hidden.length > 0 && (
        <div className={styles.footer}>
          <Button onClick={() => hide([])}>Show all {sources.length} sources</Button>
        </div>
      )}
    </>
  );
}
