import { z } from 'zod';
import { call, event, nothing } from './define';
import type { Outcome } from './files';

/** Where outputs go; without it, beside each source. */
const folder = z.string().optional();
/** As typed: `[[h:]m:]s[.ms]` or `1h10m`. */
const time = z.string().optional();
const flag = z.boolean().optional();

export const DEFAULT_NAMES = {
  ogg: '{name}.ogg',
  oggPiece: '{n:03d}__{name}.ogg',
  mkv: '{name}.mkv',
  chapter: '{n:03d}__{title}.{ext}',
};

const oggRecipe = z.object({
  tool: z.literal('toogg'),
  folder,
  name: z.string().default(DEFAULT_NAMES.ogg),
  skipExisting: flag,
  start: time,
  length: time,
  volume: z.number().positive().optional(),
  loudnorm: flag,
  loudnormOptions: z.string().optional(),
  pieceLength: time,
  pieceName: z.string().default(DEFAULT_NAMES.oggPiece),
  beep: flag,
  removeSources: flag,
});

const mkvRecipe = z.object({
  tool: z.literal('tomkv'),
  folder,
  name: z.string().default(DEFAULT_NAMES.mkv),
  skipExisting: flag,
  force: flag,
  firstStreams: flag,
  /** An audio stream's number, from 0, or `all`. */
  audio: z.string().optional(),
  /** Such as `language=eng`. */
  audioTag: z.string().optional(),
  attachments: flag,
  copyMtime: flag,
});

const splitRecipe = z.object({
  tool: z.literal('split'),
  folder,
  /** `{name}` stands for the source's name. */
  prefix: z.string(),
  /** Whether names carry the source's number before the piece's. */
  numberSources: flag,
  minutes: z.string().default('15'),
  extension: z.string().optional(),
  ffmpegOptions: z.array(z.string()).default([]),
});

const chaptersRecipe = z.object({
  tool: z.literal('audio-split-m4b'),
  folder,
  name: z.string().default(DEFAULT_NAMES.chapter),
  rawTitles: flag,
  wav: flag,
});

export const recipe = z.discriminatedUnion('tool', [
  oggRecipe,
  mkvRecipe,
  splitRecipe,
  chaptersRecipe,
]);
export type Recipe = z.infer<typeof recipe>;
export type RecipeInput = z.input<typeof recipe>;
export type MediaTool = Recipe['tool'];
export type RecipeOf<Tool extends MediaTool> = Extract<Recipe, { tool: Tool }>;

const [typed, ticked] = [z.string().default(''), z.boolean().default(false)];

/** The panel's options, as they were typed. */
export const mediaForm = z.object({
  folder: typed,
  skipExisting: ticked,
  start: typed,
  length: typed,
  pieceLength: typed,
  volume: z.string().default('1'),
  loudnorm: ticked,
  beep: ticked,
  removeSources: ticked,
  streams: z.enum(['refuse', 'first', 'all', 'language']).default('refuse'),
  language: z.string().default('eng'),
  force: ticked,
  attachments: ticked,
  copyMtime: ticked,
  minutes: typed,
  chapterName: z.string().default(`{name}/${DEFAULT_NAMES.chapter}`),
  rawTitles: ticked,
  wav: ticked,
});
export type MediaForm = z.infer<typeof mediaForm>;

/** What will be done with one source. */
export interface PlanRow {
  source: string;
  status: 'ready' | 'skip' | 'problem';
  /** What is done, or why nothing is. */
  note: string;
  bytes: number;
  seconds?: number;
  outputs: string[];
}

export interface Plan {
  id: string;
  counts: Record<PlanRow['status'], number>;
  /** Of a long plan, its problems and its first rows. */
  rows: PlanRow[];
}

/** How far the work on one source is. */
export interface WorkRow {
  source: string;
  outputs: string[];
  state: 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';
  /** From 0 to 1. */
  share: number;
  /** Why it failed, or what is doubtful about a finished output. */
  note?: string;
  bytes: number;
  outputBytes?: number;
  seconds?: number;
  tookMs?: number;
}

/** A plan in the queue. */
export interface Run {
  id: number;
  title: string;
  state: 'waiting' | 'running' | 'ended' | 'undone';
  share: number;
  leftMs?: number;
  counts: Record<WorkRow['state'], number>;
  /** Of a long run, what is running or has failed, and the first of the others. */
  rows: WorkRow[];
  /** The batch that Undo takes back. */
  batch?: string;
  /** What became of the sources, if they were to be removed. */
  note?: string;
}

const runId = z.object({ id: z.number() });

export const mediaContract = {
  name: 'media',
  calls: {
    plan: call(
      z.object({ paths: z.array(z.string()), recipe, revision: z.number().optional() }),
    ).returns<Plan>(),
    /** Puts a plan at the end of the queue, which works on when the window is closed. */
    start: call(z.object({ id: z.string() })).returns(),
    queue: call(nothing).returns<Run[]>(),
    cancel: call(runId).returns(),
    undo: call(runId).returns<Outcome>(),
    /** Takes the runs that have ended off the list. They stay in the history of Files. */
    clear: call(nothing).returns(),
    form: call(nothing).returns<MediaForm>(),
    saveForm: call(mediaForm).returns(),
    /** Makes short clips in a new folder, and gives their paths. */
    makeSamples: call(nothing).returns<string[]>(),
  },
  events: { queue: event<Run[]>() },
};
