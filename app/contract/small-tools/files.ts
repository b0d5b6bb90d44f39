import type { Entries, Field, PathField, SmallTool, SourceField } from './declare';

export interface FileField {
  name: string;
  field: PathField | SourceField;
}

function takes(field: Field, count: number): field is PathField | SourceField {
  if (field.kind === 'path') return count === 1;
  return (
    field.kind === 'source' && field.from.includes('file') && (count === 1 || field.many === true)
  );
}

/** The field for these files: one that asks for such names, or with `anyName` the first that can. */
export function fieldForFiles(
  tool: SmallTool,
  fileNames: string[],
  anyName = false,
): FileField | undefined {
  const able = Object.entries(tool.fields).flatMap(([name, field]) =>
    takes(field, fileNames.length) ? [{ name, field }] : [],
  );
  return (
    able.find(({ field }) => fileNames.every((name) => field.drops?.test(name))) ??
    (anyName ? able[0] : undefined)
  );
}

export function entryForFiles({ kind }: Field, paths: string[]): Entries[string] {
  return kind === 'source' ? { paths } : paths[0];
}
