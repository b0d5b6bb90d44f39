import { LEVELS } from '../../../../app/contract/levels';
import type { FieldSample, LogsState } from '../../../../app/contract/logs';
import { baseName } from '../../../lib/format';
import { isFieldName, valueText } from '../query-text';

export interface Suggestion {
  label: string;
  /** What it is, or a saved filter's name. */
  note: string;
  /** The whole filter once it is taken, and the caret's place in that. */
  text: string;
  caret: number;
}

const MOST = 10;
/** The term that ends at the caret: a name, and perhaps an operator and the start of a value. */
const TERM =
  /(?<=(?:^|[\s(])-?)([A-Za-z_@$][\w.@$-]*)(?:(:?(?:[<>!]=|[<>=])|:)("[^"]*|[^\s"()]*))?$/;

/** Those that start with what was typed come before those that only contain it. */
function ranked(choices: string[], typed: string): string[] {
  const place = (choice: string) => choice.toLowerCase().indexOf(typed.toLowerCase());
  const open = [...new Set(choices)].filter((choice) => choice !== typed);
  return [...open.filter((one) => place(one) === 0), ...open.filter((one) => place(one) > 0)];
}

function termCompletions(text: string, caret: number, fields: FieldSample[], state: LogsState) {
  const match = TERM.exec(text.slice(0, caret));
  const quotes = text.slice(0, match?.index).replace(/\\./g, '').split('"').length - 1;
  if (!match || quotes % 2 === 1 || /^[^\s)]/.test(text.slice(caret))) return [];
  const [, name = '', operator, typed = ''] = match;
  const suggest = (label: string, note: string, from: number, written: string): Suggestion => ({
    label,
    note,
    text: text.slice(0, from) + written + text.slice(caret),
    caret: from + written.length,
  });
  if (!operator) {
    const names = fields.map((field) => field.name).filter(isFieldName);
    const opens = (one: string) => `.${one}`.toLowerCase().includes(`.${name.toLowerCase()}`);
    return ['level:', 'source:', ...names.map((one) => `${one}=`)]
      .filter(opens)
      .map((one) => suggest(one.slice(0, -1), 'field', match.index, one));
  }
  const own: Record<string, string[]> = {
    level: LEVELS.slice(1),
    source: state.sources.map((source) => baseName(source.name)),
  };
  const named = fields.filter((field) => field.name === name || field.name.endsWith(`.${name}`));
  const values = Object.hasOwn(own, name)
    ? (own[name] ?? [])
    : named.flatMap((field) => field.values);
  // A value that is typed out is wanted, not the longer ones that contain it.
  if (values.includes(typed)) return [];
  return ranked(values, typed.replace(/^"/, '')).map((value) =>
    suggest(value || '(empty)', name, caret - typed.length, valueText(value)),
  );
}

/** What the term at the caret could become, and then the saved and recent filters that start so. */
export function suggestionsFor(
  text: string,
  caret: number,
  fields: FieldSample[],
  state: LogsState,
) {
  const { filters = [], history = [] } = state.preferences;
  const recent = history.filter((query) => !filters.some((saved) => saved.query === query));
  const earlier = [...filters, ...recent.map((query) => ({ name: 'recent', query }))]
    .filter(({ query }) => query !== text.trim() && query.startsWith(text))
    .map(({ name, query }) => ({ label: query, note: name, text: query, caret: query.length }));
  return [...termCompletions(text, caret, fields, state), ...earlier].slice(0, MOST);
}
