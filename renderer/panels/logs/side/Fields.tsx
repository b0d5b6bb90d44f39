import { Sigma } from 'lucide-react';
import { useRef, useState } from 'react';
import type { LogsState } from '../../../../app/contract/logs';
import { Button } from '../../../components/Button';
import { TextInput } from '../../../components/Form';
import type { CallOptions } from '../../../lib/engine';
import { walkWithArrows } from '../../../lib/focus';
import { classes, formatCount, plural } from '../../../lib/format';
import { fieldTerm } from '../query-text';
import { countByField } from '../sql/state';
import { logs } from '../store';
import styles from './Side.module.css';
import { Counted, useSummary } from './summary';

const NO_INPUT = {};
const fieldNames = (_: object, options: CallOptions) => logs.fieldNames(undefined, options);

function Values({ state, name }: { state: LogsState; name: string }) {
  const { value: counted, status } = useSummary(logs.fieldValues, { name }, state);
  const { values = [], total = 0, distinct = 0, capped = false } = counted ?? {};
  return (
    <>
      <div className={styles.controls}>
        {status}
        {counted && (
          <p className="muted">
            {capped && 'Over '}
            {plural(distinct, 'value')} in {plural(total, 'entry', 'entries')}
          </p>
        )}
        <Button icon={Sigma} onClick={() => countByField(name)}>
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

/** The top values of a field among the shown entries. */
export function Fields({ state }: { state: LogsState }) {
  const [typed, setTyped] = useState('');
  const [chosen, setChosen] = useState<string>();
  const { value: names } = useSummary(fieldNames, NO_INPUT, state);
  const field = useRef<HTMLInputElement>(null);
  const choose = (name: string) => {
    field.current?.focus();
    setTyped(name);
    setChosen(name || undefined);
  };
  return (
    <>
      <div className={styles.controls}>
        <TextInput
          ref={field}
          mono
          type="search"
          aria-label="Field"
          placeholder="A field's name"
          value={typed}
          onChange={(text) => {
            setTyped(text);
            setChosen(undefined);
          }}
          onKeyDown={({ key }) => key === 'Enter' && choose(typed.trim())}
        />
        {names?.length === 0 && !chosen && (
          <p className="muted">
            Fields come from JSON, key=value pairs and access logs. None were seen here.
          </p>
        )}
      </div>
      {chosen ? (
        <Values key={chosen} state={state} name={chosen} />
      ) : (
        <ul className={styles.scroll} aria-label="Field names" onKeyDown={walkWithArrows}>
          {names
            ?.filter((name) => name.toLowerCase().includes(typed.toLowerCase()))
            .map((name) => (
              <li key={name} className={styles.item}>
                <button
                  className={classes('mono truncate', styles.main)}
                  onClick={() => choose(name)}
                >
                  {name}
                </button>
              </li>
            ))}
        </ul>
      )}
    </>
  );
}
