import { CircleHelp, ListFilter, X } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import type { FieldSample, LogsState } from '../../../../app/contract/logs';
import { IconButton } from '../../../components/Button';
import { TextInput } from '../../../components/Form';
import { Popover } from '../../../components/Overlay';
import { classes, sentence } from '../../../lib/format';
import { attempt } from '../../../lib/toasts';
import { useJob } from '../../../lib/use-call';
import { FILTER_ID, narrow } from '../commands';
import { viewport } from '../list/viewport';
import { logs } from '../store';
import { suggestionsFor, type Suggestion } from './completion';
import styles from './FilterBox.module.css';
import { FilterMenu, rememberFilter } from './FilterMenu';

const TYPING_MS = 120;
const SUGGESTIONS_ID = 'logs-suggestions';
const SYNTAX = [
  ['timeout retry', 'Both words, in any case'],
  ['"pool exhausted"', 'A phrase'],
  ['/took \\d{4}ms/', 'A regex; /…/i ignores case'],
  ['-health', 'Not this; works before any term'],
  ['level:>=warn', 'Also level:error or level:debug,info'],
  ['source:api', 'Sources with this in their name'],
  ['status>=500', 'A field, by = != < <= > >='],
  ['took>500ms', 'Durations and sizes compare across units'],
  ['(a OR b) -c', 'Either; parentheses group beside an OR'],
];

function Syntax() {
  return (
    <dl className={styles.syntax}>
      {SYNTAX.map(([example, meaning]) => (
        <div key={example}>
          <dt className="mono">{example}</dt>
          <dd className="muted">{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

interface SuggestionsProps {
  suggestions: Suggestion[];
  active: number;
  onTake: (suggestion: Suggestion) => void;
}

function Suggestions({ suggestions, active, onTake }: SuggestionsProps) {
  return (
    <ul id={SUGGESTIONS_ID} role="listbox" aria-label="Suggestions" className={styles.suggestions}>
      {suggestions.map((suggestion, at) => (
        <li
          key={at}
          id={`${SUGGESTIONS_ID}-${at}`}
          role="option"
          aria-selected={at === active}
          className="row"
          // The focus stays in the box.
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => onTake(suggestion)}
        >
          <span className="mono grow truncate">{suggestion.label}</span>
          <span className="muted">{suggestion.note}</span>
        </li>
      ))}
    </ul>
  );
}

export function FilterBox({ state }: { state: LogsState }) {
  const { workspace, queryProblem } = state;
  const box = useRef<HTMLInputElement>(null);
  const fields = useJob<FieldSample[]>();
  /** Where suggestions are for, and which one the arrows are on. Absent while none are wanted. */
  const [offer, setOffer] = useState<{ caret: number; active: number }>();
  /** What is being typed, until the engine has it. */
  const [draft, setDraft] = useState<string>();
  const underline = useRef<HTMLDivElement>(null);
  /** What is pasted is whole, and so need not wait for more keys. */
  const pause = useRef(TYPING_MS);
  if (draft === workspace.query) setDraft(undefined);
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(() => narrow({ query: draft }), pause.current);
    return () => clearTimeout(timer);
  }, [draft]);

  const text = draft ?? workspace.query;
  const suggestions = offer ? suggestionsFor(text, offer.caret, fields.value ?? [], state) : [];
  const offering = offer !== undefined && suggestions.length > 0;
  const problem = draft === undefined && queryProblem?.range ? queryProblem : undefined;
  const [from, to] = problem?.range ?? [0, 0];
  const offerAtCaret = () => setOffer({ caret: box.current?.selectionStart ?? 0, active: -1 });

  function take({ text: taken, caret }: Suggestion): void {
    flushSync(() => setDraft(taken));
    box.current?.setSelectionRange(caret, caret);
    // A field's name leads on to its values.
    setOffer(/[=:]$/.test(taken.slice(0, caret)) ? { caret, active: -1 } : undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    const chosen = offer && suggestions[key === 'Tab' ? Math.max(offer.active, 0) : offer.active];
    if (offering && step) {
      const { length } = suggestions;
      setOffer({
        ...offer,
        active: (Math.max(offer.active, -Math.max(step, 0)) + step + length) % length,
      });
    } else if (chosen && (key === 'Enter' || (key === 'Tab' && !shiftKey && text))) take(chosen);
    else if (key === 'Escape' && offering) setOffer(undefined);
    else if (key === 'Escape' && text) setDraft('');
    else if (key === 'ArrowUp') offerAtCaret();
    else if (['Enter', 'Escape', 'ArrowDown'].includes(key)) viewport.focus();
    else {
      if (/^(?:Arrow|Home|End)/.test(key)) setOffer(undefined);
      return;
    }
    event.preventDefault();
  }

  function onBlur(): void {
    setOffer(undefined);
    // The next key may act on the filter, so it cannot wait for a pause in the typing.
    if (draft !== undefined) narrow({ query: draft });
    attempt(rememberFilter());
  }

  return (
    <div className={styles.box}>
      <ListFilter aria-hidden />
      <TextInput
        ref={box}
        id={FILTER_ID}
        mono
        aria-label="Filter"
        aria-autocomplete="list"
        aria-controls={offering ? SUGGESTIONS_ID : undefined}
        aria-activedescendant={
          offering && offer.active >= 0 ? `${SUGGESTIONS_ID}-${offer.active}` : undefined
        }
        aria-invalid={problem !== undefined}
        placeholder='Filter: words, "phrase", /regex/, -not, a OR b, level:>=warn, took>1s'
        value={text}
        onChange={(typed) => {
          pause.current = Math.abs(typed.length - text.length) > 1 ? 0 : TYPING_MS;
          setDraft(typed);
          if (typed) offerAtCaret();
          else setOffer(undefined);
        }}
        onClick={() => (text ? setOffer(undefined) : offerAtCaret())}
        onFocus={() => void fields.run((options) => logs.fieldSample(undefined, options))}
        onBlur={onBlur}
        onScroll={({ currentTarget }) => underline.current?.scrollTo(currentTarget.scrollLeft, 0)}
        onKeyDown={onKeyDown}
      />
      <div ref={underline} className={classes('mono', styles.underline)} aria-hidden>
        {text.slice(0, from)}
        <u>{text.slice(from, to)}</u>
        {text.slice(to)}
      </div>
      <div className={styles.buttons}>
        {text && <IconButton icon={X} label="Clear the filter" onClick={() => setDraft('')} />}
        <FilterMenu state={state} />
        <Popover
          label="Filter syntax"
          trigger={<IconButton icon={CircleHelp} label="Filter syntax" />}
        >
          <Syntax />
        </Popover>
      </div>
      {offering && <Suggestions suggestions={suggestions} active={offer.active} onTake={take} />}
      {problem && !offering && (
        <p role="alert" className={styles.problem}>
          {sentence(problem.message)}
        </p>
      )}
    </div>
  );
}
