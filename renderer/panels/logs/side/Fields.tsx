import { ArrowLeft, Columns3, Regex, Sigma, X } from 'lucide-react';
import { useRef, useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { Button, IconButton } from '../../../components/Button';
import { TextInput } from '../../../components/Form';
import type { CallOptions } from '../../../lib/engine';
import { walkWithArrows } from '../../../lib/focus';
import { classes, formatCount, plural } from '../../../lib/format';
import { attempt } from '../../../lib/toasts';
import { perform, toggleColumn } from '../commands';
import { fieldTerm } from '../query-text';
import { countByField } from '../sql/state';
import { logs, set, useLogs } from '../store';
import { Numbers } from './Numbers';
import styles from './Side.module.css';
import { Counted, useSummary } from './summary';

const NO_INPUT = {};
const fieldNames = (_: object, options: CallOptions) => logs.fieldNames(undefined, options);

function Values({ state, name }: { state: LogsState; name: string }) {
  const { value: counted, status } = useSummary(logs.fieldValues, { name }, state);
  const { values = [], total = 0, distinct = 0, capped = false, skipped = 0 } = counted ?? {};
  return (
    <>
      <div className={styles.controls}>
        <Numbers state={state} name={name} />
        {status}
        {counted && (
          <p className="muted">
            {capped && 'Over '}
            {total > 0
              ? `${plural(distinct, 'value')} in ${plural(total, 'entry', 'entries')}`
              : 'No shown entry has this field'}
            {skipped > 0 && `; the regex took too long on ${formatCount(skipped)} more`}
          </p>
        )}
        <Button icon={Sigma} disabled={counted?.total === 0} onClick={() => countByField(name)}>
          Count by this
        </Button>
      </div>
      <ul className={styles.scroll} aria-label="Top values" onKeyDown={walkWithArrows}>
        {values.map(([value, count]) => (
          <Counted
            key={value}
            term={fieldTerm(name, value)}
            query={state.workspace.query}
            name={value}
            share={count / (values[0]?.[1] ?? 1)}
          >
            <span className="row">
              <span className="mono grow truncate">{value || '(empty)'}</span>
              <span className={styles.number}>
                {formatCount(count)} · {Math.round((count / total) * 100)}%
              </span>
            </span>
          </Counted>
        ))}
      </ul>
    </>
  );
}

function PinButton({ state, name }: { state: LogsState; name: string }) {
  return (
    <IconButton
      icon={Columns3}
      label="Pin as a column"
      aria-description={name}
      aria-pressed={state.workspace.columns?.includes(name) ?? false}
      onClick={() => toggleColumn(name)}
    />
  );
}

/** The regexes that make fields, and the way to another. */
function Extractors({ state: { sources, workspace } }: { state: LogsState }) {
  const patterns = new Set(sources.flatMap(({ key }) => workspace.settings[key]?.extract ?? []));
  return (
    <div className={styles.footer}>
      <ul aria-label="Extracting regexes">
        {[...patterns].map((pattern) => (
          <li key={pattern} className="row">
            <span className="mono grow truncate" title={pattern}>
              {pattern}
            </span>
            <IconButton
              icon={X}
              label="Stop extracting"
              aria-description={pattern}
              onClick={() => attempt(logs.setExtract({ pattern, keys: [] }))}
            />
          </li>
        ))}
      </ul>
      <Button icon={Regex} onClick={() => perform('extract')}>
        Extract fields…
      </Button>
    </div>
  );
}

/** The fields of the shown entries, and the values of one. */
export function Fields({ state }: { state: LogsState }) {
  const [typed, setTyped] = useState('');
  const chosen = useLogs((store) => store.field);
  const { value: names } = useSummary(fieldNames, NO_INPUT, state);
  const box = useRef<HTMLInputElement>(null);
  const choose = (name?: string) => {
    box.current?.focus();
    setTyped('');
    set({ field: name });
  };
  return (
    <>
      <div className={styles.controls}>
        <div className={styles.inline}>
          {chosen && <IconButton icon={ArrowLeft} label="All fields" onClick={() => choose()} />}
          <TextInput
            ref={box}
            mono
            className="grow"
            aria-label="Field"
            placeholder="A field's name"
            value={chosen ?? typed}
            onChange={(text) => {
              setTyped(text);
              set({ field: undefined });
            }}
            onKeyDown={({ key }) => key === 'Enter' && typed.trim() && choose(typed.trim())}
          />
          {chosen && <PinButton state={state} name={chosen} />}
        </div>
        {names?.length === 0 && !chosen && (
          <p className="muted">
            No fields were seen here. Extract some with a regex, or click a * among the patterns.
          </p>
        )}
      </div>
      {chosen ? (
        <Values key={chosen} state={state} name={chosen} />
      ) : (
        <>
          <ul className={styles.scroll} aria-label="Field names" onKeyDown={walkWithArrows}>
            {names
              ?.filter((name) => name.toLowerCase().includes(typed.toLowerCase()))
              .map((name) => (
                <li
                  key={name}
                  className={styles.item}
                  data-pinned={state.workspace.columns?.includes(name)}
                >
                  <button
                    className={classes('mono truncate', styles.main)}
                    onClick={() => choose(name)}
                  >
                    {name}
                  </button>
                  <div className={styles.tools}>
                    <PinButton state={state} name={name} />
                  </div>
                </li>
              ))}
          </ul>
          <Extractors state={state} />
        </>
      )}
    </>
  );
}
