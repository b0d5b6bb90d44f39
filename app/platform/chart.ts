import { MAX_BARS, type Chart, type ChartChoice } from '../contract/chart';

/** About two points for each pixel of a wide window. */
const MAX_POINTS = 2000;
const MAX_BINS = 50;
const MAX_CATEGORIES = 30;
const MAX_LABEL_LENGTH = 300;
const ISO_TIME = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d|$)/;

type Plot = Omit<Chart, 'columns' | 'skipped'>;

interface Point {
  x: number;
  y: number;
}

type Column = Chart['columns'][number];
type Cells = (string | undefined)[];

/** What a chart needs of a table. */
export interface ChartSource {
  columns: Column[];
  length: number;
  /** The first cells of a column as text; nothing where a row has null or lacks the field. */
  cells: (column: number, count: number) => Cells | Promise<Cells>;
  /** Where the rows have names of their own. */
  nameOf?: (row: number) => string;
  numbersAreNames?: boolean;
}

async function cellsIn(table: ChartSource, column: Column, rows = table.length): Promise<Cells> {
  return table.cells(table.columns.indexOf(column), Math.min(rows, table.length));
}

async function holdsTimes(table: ChartSource, column: Column): Promise<boolean> {
  return ISO_TIME.test((await cellsIn(table, column, 20)).find(Boolean) ?? '');
}

/** Keeps the lowest and the highest point of each stretch, so that no spike is lost. */
function thin(points: Point[]): Point[] {
  if (points.length <= MAX_POINTS) return points;
  const stretch = Math.ceil((points.length * 2) / MAX_POINTS);
  const kept: Point[] = [];
  for (let start = 0; start < points.length; start += stretch) {
    const part = points.slice(start, start + stretch);
    const low = part.reduce((best, point) => (point.y < best.y ? point : best));
    const high = part.reduce((best, point) => (point.y > best.y ? point : best));
    kept.push(...part.filter((point) => point === low || point === high));
  }
  return kept;
}

async function series(table: ChartSource, across: Column | undefined, up: Column): Promise<Plot> {
  const cells = across && (await cellsIn(table, across));
  const time = across && (await holdsTimes(table, across));
  const scaled = time || (across?.numeric && !table.numbersAreNames);
  const xOf = (row: number) => {
    if (!scaled) return row;
    return time ? Date.parse(cells?.[row] ?? '') / 1000 : Number(cells?.[row]);
  };
  const points = (await cellsIn(table, up))
    .map((cell, row) => ({ x: xOf(row), y: Number(cell) }))
    .filter(({ x, y }) => Number.isFinite(x) && Number.isFinite(y))
    .sort((a, b) => a.x - b.x);
  const shown = thin(points);
  const plot = {
    x: across?.name ?? '',
    y: up.name,
    ys: shown.map(({ y }) => y),
    used: points.length,
  };
  if (scaled || !(cells ?? table.nameOf)) return { ...plot, time, xs: shown.map(({ x }) => x) };
  const labels = shown.map(({ x }) => (cells ? (cells[x] ?? 'null') : (table.nameOf?.(x) ?? '')));
  return { ...plot, labels: labels.map(shortLabel), xs: labels.map((_, index) => index) };
}

function shortLabel(label: string): string {
  return label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH)}…` : label;
}

/** The nearest width of 1, 2 or 5 times a power of ten that is no narrower. */
function roundWidth(width: number): number {
  const power = 10 ** Math.floor(Math.log10(width));
  return power * ([1, 2, 5].find((step) => step * power >= width) ?? 10);
}

function bins(values: number[]): Plot {
  if (values.length === 0) return { xs: [], ys: [], used: 0 };
  const min = values.reduce((a, b) => Math.min(a, b));
  const max = values.reduce((a, b) => Math.max(a, b));
  const wanted = Math.min(Math.max(Math.sqrt(values.length) * 2, 10), MAX_BINS);
  // Divided first, because the difference of two huge numbers can overflow.
  const exact = max / wanted - min / wanted || Math.abs(max) / wanted || 1;
  // Narrower bins would be lost in rounding.
  const finest = Math.max(Math.abs(max) * 1e-12, 1e-300);
  const bin = Math.max(roundWidth(Math.max(exact, finest)), values.every(Number.isInteger) ? 1 : 0);
  // Rounded, because 0.3 / 0.1 falls just short of 3.
  const binOf = (value: number) => Math.floor(Math.round((value / bin) * 1e9) / 1e9);
  const first = binOf(min);
  const ys = new Array<number>(binOf(max) - first + 1).fill(0);
  for (const value of values) {
    const index = binOf(value) - first;
    ys[index] = (ys[index] ?? 0) + 1;
  }
  return { xs: ys.map((_, index) => (first + index + 0.5) * bin), ys, bin, used: values.length };
}

function categories(cells: string[]): Plot {
  const counts = new Map<string, number>();
  for (const cell of cells) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  const top = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_CATEGORIES);
  const ys = top.map(([, count]) => count);
  const rest = cells.length - ys.reduce((sum, count) => sum + count, 0);
  const labels = top.map(([label]) => shortLabel(label) || '""');
  if (rest > 0) {
    labels.push(`${counts.size - top.length} others`);
    ys.push(rest);
  }
  return { xs: labels.map((_, index) => index), ys, labels, used: cells.length };
}

async function histogram(table: ChartSource, column: Column): Promise<Plot> {
  const cells = (await cellsIn(table, column)).filter((cell) => cell !== undefined);
  const plot = column.numeric ? bins(cells.map(Number).filter(Number.isFinite)) : categories(cells);
  return { ...plot, y: column.name };
}

/** What a series runs along unless one is chosen: time, or the names of a few rows. */
async function naturalAxis(table: ChartSource): Promise<Column | undefined> {
  const texts = table.columns.filter(({ numeric }) => !numeric);
  for (const column of texts) if (await holdsTimes(table, column)) return column;
  return table.length <= MAX_BARS && !table.nameOf ? texts[0] : undefined;
}

/** A choice that the table lacks falls back to the natural one. An `x` of "" is the row number. */
export async function chartOf(table: ChartSource, { kind, x, y }: ChartChoice): Promise<Chart> {
  const { columns } = table;
  const named = (name?: string) => columns.find((column) => column.name === name);
  const numbers = columns.filter(({ numeric }) => numeric);
  const measure = numbers.find(({ name }) => !/(^|_)id$/i.test(name)) ?? numbers[0];
  let plot: Plot = { xs: [], ys: [], used: 0 };
  if (kind === 'histogram') {
    const column = named(y) ?? measure ?? columns[0];
    if (column) plot = await histogram(table, column);
  } else {
    const up = numbers.find(({ name }) => name === y) ?? measure;
    const across = x === '' ? undefined : (named(x) ?? (await naturalAxis(table)));
    if (up) plot = await series(table, across, up);
  }
  const choices = columns.map(({ name, numeric }) => ({ name, numeric }));
  return { ...plot, columns: choices, skipped: table.length - plot.used };
}
