import { X } from 'lucide-react';
import { useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import type { Bookmark } from '../../../../app/contract/logs-workspace';
import { IconButton } from '../../../components/Button';
import { TextInput } from '../../../components/Form';
import { SectionHeading } from '../../../components/Layout';
import { classes } from '../../../lib/format';
import { attempt, showToast } from '../../../lib/toasts';
import { highlightTint } from '../colors';
import { goTo } from '../commands';
import { logs, updateWorkspace } from '../store';
import { fullTime } from '../time';
import styles from './Side.module.css';

async function show(bookmark: Bookmark): Promise<void> {
  if (!(await goTo({ kind: 'bookmark', bookmark })))
    showToast({ message: 'That entry is not open.' });
}

function BookmarkItem(props: {
  bookmark: Bookmark;
  zone: string;
  replace: (...by: Bookmark[]) => void;
}) {
  const { bookmark, zone, replace } = props;
  const [note, setNote] = useState(bookmark.note);
  return (
    <li className={styles.item}>
      <div className={styles.main}>
        <button className={styles.main} onClick={() => attempt(show(bookmark))}>
          <span className={styles.small}>
            {bookmark.time === null ? `Line ${bookmark.line}` : fullTime(bookmark.time, zone)}
          </span>
          <span className={classes('mono', styles.clamped)}>{bookmark.text}</span>
        </button>
        <TextInput
          aria-label="Note"
          placeholder="Add a note"
          value={note}
          onChange={(text) => {
            setNote(text);
            replace({ ...bookmark, note: text });
          }}
        />
      </div>
      <div className={styles.tools}>
        <IconButton icon={X} label="Remove the bookmark" onClick={() => replace()} />
      </div>
    </li>
  );
}

export function Marks({ state }: { state: LogsState }) {
  const { bookmarks, highlights, zone } = state.workspace;
  const [typed, setTyped] = useState('');
  function addHighlight() {
    const added = [...new Set([...highlights, typed.trim()])].filter(Boolean);
    attempt(logs.update({ highlights: added }).then(() => setTyped('')));
  }
  return (
    <div className={styles.scroll}>
      <div className={styles.padded}>
        <SectionHeading title="Bookmarks" />
        {bookmarks.length === 0 && <p className="muted">Select an entry and press B.</p>}
      </div>
      <ul aria-label="Bookmarks">
        {bookmarks.map((bookmark, at) => (
          <BookmarkItem
            key={`${bookmark.source}:${bookmark.line}:${bookmark.text}`}
            bookmark={bookmark}
            zone={zone}
            replace={(...by) => updateWorkspace({ bookmarks: bookmarks.toSpliced(at, 1, ...by) })}
          />
        ))}
      </ul>
      <div className={classes(styles.padded, styles.main)}>
        <SectionHeading title="Highlights" />
        <TextInput
          mono
          aria-label="New highlight"
          placeholder="A word or /regex/"
          value={typed}
          onChange={setTyped}
          onKeyDown={({ key }) => key === 'Enter' && addHighlight()}
        />
      </div>
      <ul aria-label="Highlights">
        {highlights.map((highlight, at) => (
          <li key={highlight} className={styles.item}>
            <mark className="mono truncate" style={{ background: highlightTint(at) }}>
              {highlight}
            </mark>
            <div className={styles.tools}>
              <IconButton
                icon={X}
                label="Remove the highlight"
                onClick={() => updateWorkspace({ highlights: highlights.toSpliced(at, 1) })}
              />
            </div>
          </li>
        ))}
      </ul>
    </div>
  );
}
