import { Plus, X } from 'lucide-react';
import { useEffect, type KeyboardEvent } from 'react';
import type { LogsState } from '../../../app/contract/logs';
import { IconButton } from '../../components/Button';
import { attempt } from '../../lib/toasts';
import { ActionButton } from './ActionButton';
import { closeTab, perform } from './commands';
import { logs } from './store';
import styles from './TabStrip.module.css';

const elementId = (id: number) => `logs-tab-${id}`;

/** The open investigations. */
export function TabStrip({ state: { tabs, tab: active } }: { state: LogsState }) {
  useEffect(() => {
    document
      .getElementById(elementId(active))
      ?.parentElement?.scrollIntoView({ inline: 'nearest' });
  }, [active]);

  function onKeyDown({ key }: KeyboardEvent, id: number, at: number): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = step && tabs.at((at + step) % tabs.length);
    if (next) {
      document.getElementById(elementId(next.id))?.focus();
      attempt(logs.showTab({ id: next.id }));
    }
    if (key === 'Delete') attempt(closeTab(id));
    if (key === 'F2') perform('renameTab');
  }

  return (
    <div className={styles.strip}>
      {/* A list of tabs may hold nothing else, so it owns them from beside their close buttons. */}
      <div
        role="tablist"
        aria-label="Investigations"
        aria-owns={tabs.map(({ id }) => elementId(id)).join(' ')}
      />
      <div className={styles.tabs}>
        {tabs.map(({ id, title, blank }, at) => (
          <div key={id} className={styles.tab} data-active={id === active}>
            <button
              id={elementId(id)}
              role="tab"
              aria-selected={id === active}
              tabIndex={id === active ? 0 : -1}
              title={title}
              className="truncate"
              onClick={() => attempt(logs.showTab({ id }))}
              onDoubleClick={() => perform('renameTab')}
              onAuxClick={({ button }) => button === 1 && attempt(closeTab(id))}
              onKeyDown={(event) => onKeyDown(event, id, at)}
            >
              {title}
            </button>
            {(tabs.length > 1 || !blank) && (
              <IconButton
                icon={X}
                label={`Close tab ${title}`}
                tabIndex={id === active ? 0 : -1}
                onClick={() => attempt(closeTab(id))}
              />
            )}
          </div>
        ))}
      </div>
      <ActionButton action="newTab" icon={Plus} />
    </div>
  );
}
