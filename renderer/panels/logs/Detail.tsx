import { Bookmark, Copy, Ellipsis, FileCode, Timer, UnfoldVertical, X } from 'lucide-react';
import { useState } from 'react';
import type { EntryDetail, LogsState, Row } from '../../../app/contract/logs';
import { Button, IconButton } from '../../components/Button';
import { Notice } from '../../components/Feedback';
import { Menu } from '../../components/Overlay';
import { MOD } from '../../lib/desktop';
import { walkWithArrows } from '../../lib/focus';
import { classes, formatBytes, formatCount } from '../../lib/format';
import { attempt } from '../../lib/toasts';
import { useCall } from '../../lib/use-call';
import { ActionButton, menuItem } from './ActionButton';
import { marksRow } from './bookmarks';
import { alertOn, copySelection, perform, toggleInFilter } from './commands';
import styles from './Detail.module.css';
import { viewport } from './list/viewport';
import { LevelTag, Pieces } from './Pieces';
import { fieldTerm, findQuery, patternTerm } from './query-text';
import { useResizer } from './Resizer';
import { logs, set, useLogs } from './store';
import { fullTime } from './time';

function Fields({ fields }: Pick<EntryDetail, 'fields'>) {
  return (
    <ul className={classes('mono', styles.fields)} aria-label="Fields" onKeyDown={walkWithArrows}>
      {fields.map(([name, value]) => (
        <li key={name}>
          <button
            title="Filter by this value"
            onClick={() => toggleInFilter(fieldTerm(name, value))}
          >
            <span className="muted">{name}</span>
            <span>{value}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

/** The selected entry, whole. */
export function Detail({ state, row }: { state: LogsState; row: Row }) {
  const find = useLogs((store) => findQuery(store.find));
  const { size, edge } = useResizer('detail');
  const measuring = useLogs(({ measured }) => measured?.id === row.id);
  const { zone, bookmarks, query, span, settings } = state.workspace;
  // The row is part of the input so that the entry is fetched again when it grows or is marked.
  const input = { id: row.id, find, row, extract: settings[row.source]?.extract };
  const { value: entry, error } = useCall(logs.entry, input);
  const [wantsOriginal, setWantsOriginal] = useState(false);
  const original = wantsOriginal ? entry?.original : undefined;
  const pattern = patternTerm(entry?.template ?? '');
  const close = () => {
    set({ detailOpen: false });
    viewport.focus();
  };

  return (
    <section className={styles.detail} style={{ height: size }} aria-label="Entry">
      {edge}
      <div className={classes('row', styles.head)}>
        {row.level !== 'none' && <LevelTag level={row.level} />}
        <span className={styles.time}>
          {row.time === null ? 'No time' : fullTime(row.time, zone)}
        </span>
        <span className="grow truncate muted" title={row.source}>
          {row.origin ?? state.sources.find(({ key }) => key === row.source)?.name}
          {row.line > 0 && `, line ${formatCount(row.line)}`}
        </span>
        {(query !== '' || span !== null) && (
          <Button
            icon={UnfoldVertical}
            variant="quiet"
            aria-label="Show in context"
            onClick={() => perform('context')}
          >
            Context
          </Button>
        )}
        <div className={styles.buttons}>
          {entry?.original !== undefined && (
            <IconButton
              icon={FileCode}
              label="Show as in the file"
              aria-pressed={wantsOriginal}
              onClick={() => setWantsOriginal(!wantsOriginal)}
            />
          )}
          <ActionButton
            action="bookmark"
            icon={Bookmark}
            pressed={bookmarks.some((one) => marksRow(one, row))}
          />
          <ActionButton action="measure" icon={Timer} pressed={measuring} />
          <IconButton
            icon={Copy}
            label="Copy"
            shortcut={`${MOD}C`}
            onClick={() => attempt(copySelection())}
          />
          <Menu
            trigger={<IconButton icon={Ellipsis} label="More for this entry" />}
            items={[
              { label: 'Show only entries like this', run: () => toggleInFilter(pattern) },
              { label: 'Hide entries like this', run: () => toggleInFilter(`-${pattern}`) },
              { label: 'Alert on entries like this', run: () => attempt(alertOn(pattern)) },
              'separator',
              menuItem('zoomFrom'),
              menuItem('zoomTo'),
            ]}
          />
          <IconButton icon={X} label="Close the entry" shortcut="Esc" onClick={close} />
        </div>
      </div>
      {error && (
        <Notice tone="danger" banner>
          {error}
        </Notice>
      )}
      <div className={styles.content}>
        <pre tabIndex={0}>
          {original ?? (entry && <Pieces pieces={entry.pieces} />)}
          {entry?.clipped && (
            <span className="muted">{`\n… clipped here; the entry has ${formatBytes(entry.bytes)}. Export has all of it.`}</span>
          )}
        </pre>
        {entry && entry.fields.length > 0 && <Fields fields={entry.fields} />}
      </div>
    </section>
  );
}
