import { z } from 'zod';

export const chartChoice = z.object({
  kind: z.enum(['series', 'histogram']),
  /** Columns by name. Without them, the engine picks. */
  x: z.string().optional(),
  y: z.string().optional(),
});
export type ChartChoice = z.infer<typeof chartChoice>;

export interface Chart {
  /** The columns that can be chosen, and those that were. */
  columns: { name: string; numeric: boolean }[];
  x?: string;
  y?: string;
  /** Seconds since 1970 where `time` is set; positions in `labels` where there are any. */
  xs: number[];
  ys: number[];
  time?: boolean;
  labels?: string[];
  /** The width of a histogram's bins, which `xs` are the middles of. */
  bin?: number;
  /** How many rows are behind the points, and how many could not be used. */
  used: number;
  skipped: number;
}

/** Up to this many named rows are bars, each with its name. More are a line. */
export const MAX_BARS = 200;
