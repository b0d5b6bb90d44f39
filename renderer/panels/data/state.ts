import { create } from 'zustand';
import {
  dataContract,
  tableNames,
  type Argument,
  type Session,
  type Source,
  type TextStyle,
} from '../../../app/contract/data';
import { sqlName } from '../../../app/contract/sql';
import { clientFor } from '../../lib/engine';
import { pick } from '../../lib/pick';
import { attempt, showToast } from '../../lib/toasts';

/** In characters. A larger message would not pass the connection to the engine. */
const MAX_PASTE_LENGTH = 64 * 2 ** 20;

export const data = clientFor(dataContract);

/** What jq cannot read. */
const SQL_ONLY = /\.(?:parquet|gz|xz|zst|bz2)$/i;

interface DataState extends Omit<Session, 'paths'> {
  source?: Source;
  /** The files that SQL has as tables besides the source. */
  morePaths: string[];
  /** Whether pasted text is shown in its editor rather than as a tree. */
  editing: boolean;
  args: Argument[];
  comparing?: { a: string; b: string };
}

export const useData = create<DataState>(() => ({
  morePaths: [],
  read: {},
  language: 'jq',
  sql: '',
  editing: false,
  filter: '',
  args: [],
  slurp: false,
  view: 'tree',
  style: 'json',
  chart: { kind: 'series' },
}));

export const change = (changed: Partial<DataState>): void => useData.setState(changed);

function sessionOf(state: DataState): Session {
  const { source, morePaths, read, language, filter, sql, slurp, view, style, chart } = state;
  const paths = source && 'path' in source ? [source.path, ...morePaths] : [];
  return { paths, read, language, filter, sql, slurp, view, style, chart };
}

/** Brings back the last session unless something was opened meanwhile, and keeps each change. */
async function resume(): Promise<void> {
  const last = await data.session(undefined);
  if (last && !useData.getState().source) {
    const {
      paths: [path, ...morePaths],
      ...rest
    } = last;
    change({ ...rest, morePaths, source: path === undefined ? undefined : { path } });
  }
  let kept = JSON.stringify(last);
  function keep() {
    const session = sessionOf(useData.getState());
    if (JSON.stringify(session) === kept) return;
    kept = JSON.stringify(session);
    attempt(data.keepSession(session));
  }
  useData.subscribe(keep);
  if (useData.getState().source) keep();
}

attempt(resume());

/** The filter stays, so that it can be tried on the next file. */
export function openSource(source: Source, morePaths: string[] = []): void {
  if ('text' in source && source.text.length > MAX_PASTE_LENGTH) {
    showToast({ tone: 'danger', message: 'That is too much to paste. Open it as a file.' });
    return;
  }
  change({ source, morePaths, read: {}, editing: false });
  if (morePaths.length > 0 || ('path' in source && SQL_ONLY.test(source.path)))
    change({ language: 'sql' });
}

/** Shows the editor, with the text that is there already. */
export function startTyping(): void {
  const { source } = useData.getState();
  if (!source || 'path' in source) openSource({ text: '' });
  change({ editing: true, language: 'jq' });
}

async function pickFile(title: string): Promise<string | undefined> {
  return (await pick({ title, kind: 'file' }))[0];
}

export async function openFile(known?: string): Promise<void> {
  const path = known ?? (await pickFile('Open a data file'));
  if (path) openSource({ path });
}

export async function openForSql(known?: string[]): Promise<void> {
  const [path, ...more] = known ?? (await pick({ title: 'Open data files', kind: 'files' }));
  if (!path) return;
  openSource({ path }, more);
  change({ language: 'sql' });
}

export async function addFiles(): Promise<void> {
  const paths = await pick({ title: 'Add files as tables', kind: 'files' });
  if (paths.length > 0)
    change({ morePaths: [...new Set([...useData.getState().morePaths, ...paths])] });
}

/** What SQL runs while its editor is blank. */
export function defaultQuery(source: Source): string {
  return `SELECT * FROM ${sqlName(tableNames([source])[0] ?? '')}`;
}

export async function openSample(): Promise<void> {
  openSource({ path: await data.samplePath(undefined) });
  change({ language: 'jq' });
}

/** Asks for whichever of the two files is not known yet. */
export async function compareFiles(knownA?: string, knownB?: string): Promise<void> {
  const a = knownA ?? (await pickFile('Choose the old file'));
  const b = a && (knownB ?? (await pickFile('Choose the file to compare it with')));
  if (a && b) change({ comparing: { a, b } });
}

/** The text that stands for what is shown, when that is copied. */
export function shownStyle({ view, style }: DataState): TextStyle {
  return ({ tree: 'json', table: 'csv', chart: 'csv', text: style } as const)[view];
}

/** Leaves out the rows that have no name yet. */
export function namedArguments(args: Argument[]): Argument[] {
  return args.filter(({ name }) => name !== '');
}
