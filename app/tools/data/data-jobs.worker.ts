// Work that may be long or endless. Cancelling it ends the thread.
import type { ChartChoice, Query, ReadOptions, Source, TextStyle } from '../../contract/data';
import { Failure } from '../../platform/errors';
import { serveTasks } from '../../platform/workers';
import { parseJson } from './formats/json';
import { packMozLz4 } from './formats/mozlz4';
import { readAsJson, readDocuments } from './formats/read';
import { originOf, share, type Values } from './held';
import { builtinNames, keysOf, openInput, runQuery } from './query';
import { recipesFor } from './recipes';
import { tableChart } from './views/chart';
import { MAX_SHOWN_COLUMNS, tableOf } from './views/table';
import { textOf } from './views/text';
import { compareDocuments } from './yaml/compare';

const MAX_COPY_MIB = 32;
const MAX_CHANGES = 1000;
const MAX_CHANGE_LENGTH = 2000;

type With<T> = T & Pick<Values, 'json' | 'origin'>;

const shorten = (text?: string) =>
  text && text.length > MAX_CHANGE_LENGTH ? `${text.slice(0, MAX_CHANGE_LENGTH)}…` : text;

export const tasks = serveTasks({
  open: ({ source, read }: { source: Source; read: ReadOptions }, { progress }) =>
    openInput(source, read, progress),
  convert: ({ bytes, name, read }: { bytes: Uint8Array; name: string; read: ReadOptions }) =>
    readAsJson(Buffer.from(bytes), name, read),
  run: ({ json, query }: With<{ query: Query }>, { progress }) =>
    runQuery(Buffer.from(json), query, progress),
  keys: ({ json, query }: With<{ query: Query }>) => keysOf(Buffer.from(json), query),
  recipes({ json, slurp }: With<{ slurp: boolean }>) {
    const values = parseJson(Buffer.from(json).toString(), 'the input');
    return recipesFor(slurp ? [values] : values);
  },
  builtins: builtinNames,
  chart: ({ json, ...choice }: With<ChartChoice>) =>
    tableChart(tableOf(Buffer.from(json), MAX_SHOWN_COLUMNS), choice),
  text({ json, style, origin }: With<{ style: TextStyle }>) {
    const text = textOf(Buffer.from(json), style, originOf(origin));
    if (text.length <= MAX_COPY_MIB * 2 ** 20) return text.toString();
    throw new Failure(`The text is larger than ${MAX_COPY_MIB} MiB. Save it instead.`);
  },
  file({ json, style, origin, packed }: With<{ style: TextStyle; packed: boolean }>) {
    const text = textOf(Buffer.from(json), style, originOf(origin));
    return share(packed ? packMozLz4(text) : text);
  },
  async compare({ a, b, sortLists }: { a: string; b: string; sortLists: boolean }) {
    const read = (file: string) => readDocuments(file, { keepTags: true });
    const changes = compareDocuments(await read(a), await read(b), sortLists);
    const rows = changes.slice(0, MAX_CHANGES).map(({ path, before, after }) => {
      return { path, before: shorten(before), after: shorten(after) };
    });
    return { total: changes.length, rows };
  },
});
