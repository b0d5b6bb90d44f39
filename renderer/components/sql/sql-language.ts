import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { SQLDialect } from '@codemirror/lang-sql';
import { syntaxTree } from '@codemirror/language';
import { Prec, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { sqlName, type SqlTable } from '../../../app/contract/sql';

// The editor's own lists take common names of columns, such as `level` and `path`, for keywords.
const KEYWORDS =
  `all and as asc asof between by case cast cross describe desc distinct else end except
  exclude exists filter from full group having ilike in inner intersect interval is join left like
  limit not nulls offset on or order outer over partition pivot qualify recursive replace right sample
  select show summarize then try_cast union unpivot using values when where window with`.split(
    /\s+/,
  );
const FUNCTIONS =
  `abs any_value approx_count_distinct arg_max arg_min avg ceil coalesce concat contains
  count count_if date_diff date_part date_trunc epoch floor lag lead length list lower max median min
  mode nullif quantile_cont quantile_disc rank regexp_extract regexp_matches regexp_replace round
  row_number split_part starts_with stddev strftime string_agg strptime substring sum time_bucket
  to_timestamp trim unnest upper`.split(/\s+/);

const dialect = SQLDialect.define({
  keywords: KEYWORDS.join(' '),
  builtin: FUNCTIONS.join(' '),
  types: 'bigint boolean decimal double integer timestamptz varchar',
});

function completions(tables: SqlTable[]): CompletionSource {
  const named = (name: string, detail: string, boost: number) => ({
    label: name,
    apply: sqlName(name),
    detail,
    boost,
  });
  const tableNames = tables.map(({ name }) => named(name, 'table', 1));
  const words: Completion[] = [
    ...KEYWORDS.map((word) => ({ label: word.toUpperCase() })),
    ...FUNCTIONS.map((label) => ({ label, detail: 'function', boost: -1 })),
  ];
  return (context) => {
    const { state, pos } = context;
    if (/String|Comment|Number/.test(syntaxTree(state).resolveInner(pos, -1).name)) return null;
    const { from = pos, text = '' } = context.matchBefore(/[\w\u00a1-\uffff]*/) ?? {};
    const before = state.sliceDoc(Math.max(from - 100, 0), from);
    const wantsTable = /\b(?:from|join|describe|summarize)\s+$/i.test(before);
    const [dot, owner = ''] = /([\w\u00a1-\uffff]+)"?\.$/.exec(before) ?? [];
    if (before.endsWith('"') || !(text || dot || wantsTable || context.explicit)) return null;
    const owners = tables.filter(({ name }) => name.toLowerCase() === owner.toLowerCase());
    const columns = (owners.length > 0 ? owners : tables)
      .flatMap((table) => table.columns)
      .map(({ name, type }) => named(name, type.toLowerCase().slice(0, 24), 2));
    const options = wantsTable ? tableNames : dot ? columns : [...columns, ...tableNames, ...words];
    return { from, options, validFor: /^[\w\u00a1-\uffff]*$/ };
  };
}

/** Highlights DuckDB's SQL, and completes the names of these tables and their columns. */
export function sqlLanguage(tables: SqlTable[]): Extension {
  return [
    dialect.extension,
    autocompletion({ override: [completions(tables)], icons: false }),
    // Mod-Enter runs the query, and must not add a line too.
    Prec.high(
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        { key: 'Mod-Enter', run: () => true },
      ]),
    ),
    EditorView.lineWrapping,
  ];
}
