/** A place in a file. Line and column start at 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** A mistake in a template. One raised without a place gets that of the running expression. */
export class TemplateError extends Error {
  constructor(
    message: string,
    public place?: Place,
  ) {
    super(message);
  }
}

/** The use of an undefined value. */
export class UndefinedError extends TemplateError {}

export function fail(message: string, place?: Place): never {
  throw new TemplateError(message, place);
}

export function placeAt(file: string, text: string, offset: number): Place {
  const lines = text.slice(0, offset).split('\n');
  return { file, line: lines.length, column: (lines.at(-1) ?? '').length + 1 };
}
