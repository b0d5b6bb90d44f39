// The ways to rename files other than by their hash.
import { z } from 'zod';

export const nameCase = z.enum(['lower', 'upper', 'title', 'kebab', 'snake']);
export type NameCase = z.infer<typeof nameCase>;

export const nameOrder = z.enum(['name', 'date', 'taken', 'size', 'given']);

const patternNames = z.object({
  kind: z.literal('pattern'),
  /** Applied in turn. An empty `find` stands for the whole name. */
  rules: z.array(z.object({ find: z.string(), replacement: z.string() })),
  ignoreCase: z.boolean().optional(),
  literal: z.boolean().optional(),
  keepExtension: z.boolean().optional(),
  /** How many matches of a name to replace; from its end if negative. */
  limit: z.int().optional(),
  case: nameCase.optional(),
  targets: z.enum(['files', 'folders', 'both']).optional(),
  /** How many levels of folders to look through; 0 is all. By default, 1. */
  depth: z.int().min(0).optional(),
  hidden: z.boolean().optional(),
  exclude: z.array(z.string()).optional(),
  sort: nameOrder.optional(),
  reverse: z.boolean().optional(),
  start: z.int().min(0).optional(),
  step: z.int().min(1).optional(),
  countPerFolder: z.boolean().optional(),
  /** Files that differ only in their extension get one new stem. */
  pair: z.boolean().optional(),
  numberClashes: z.boolean().optional(),
  moveDir: z.string().optional(),
});
export type PatternNames = z.infer<typeof patternNames>;

const simpleNames = z.object({
  kind: z.literal('simple'),
  recursive: z.boolean(),
  numberClashes: z.boolean(),
});
export type SimpleNames = z.infer<typeof simpleNames>;

export const SHORT_NAME_BYTES = { least: 50, usual: 240 };

const shortNames = z.object({
  kind: z.literal('short'),
  limit: z.int().min(SHORT_NAME_BYTES.least),
  ignoreSuffixes: z.boolean(),
});
export type ShortNames = z.infer<typeof shortNames>;

/** `file` is a CSV of old and new names. */
const listedNames = z.object({
  kind: z.literal('list'),
  file: z.string(),
  numberClashes: z.boolean(),
});
export type ListedNames = z.infer<typeof listedNames>;

export const nameMethod = z.discriminatedUnion('kind', [
  patternNames,
  listedNames,
  simpleNames,
  shortNames,
]);
export type NameMethod = z.infer<typeof nameMethod>;
