import { Settings2, X } from 'lucide-react';
import type { LogsState, SourceInfo } from '../../../../app/contract/logs';
import type { SourceSettings } from '../../../../app/contract/logs-workspace';
import { IconButton } from '../../../components/Button';
import { Checkbox } from '../../../components/Form';
import { formatCount, seriesColor } from '../../../lib/format';
import { attempt } from '../../../lib/toasts';
import { logs, set } from '../store';
import styles from './Side.module.css';
import { SourceState } from './SourceState';

function Source({ source, settings = {} }: { source: SourceInfo; settings?: SourceSettings }) {
  const { key, name, color, layout, entries, steps, problem } = source;
  const facts = [
    ...steps,
    layout ?? (problem ? '' : 'Nothing yet'),
    settings.zone,
    settings.offset,
  ].filter(Boolean);
  return (
    <li className={styles.item}>
      <Checkbox
        aria-label={`Show ${name}`}
        style={{ accentColor: seriesColor(color) }}
        value={!settings.hidden}
        onChange={(shown) =>
          attempt(logs.configure({ key, settings: { ...settings, hidden: !shown } }))
        }
      />
      <div className={styles.main}>
        <div className="row">
          <b
            className="grow truncate"
            title={key}
            style={{ color: seriesColor(color), fontWeight: 600 }}
          >
            {name}
          </b>
          <span className={styles.number}>{formatCount(entries)}</span>
        </div>
        <span className={styles.small}>{facts.join(' · ')}</span>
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

export function Sources({ state }: { state: LogsState }) {
  return (
    <ul className={styles.scroll} aria-label="Sources">
      {state.sources.map((source) => (
        <Source key={source.key} source={source} settings={state.workspace.settings[source.key]} />
      ))}
    </ul>
  );
}
