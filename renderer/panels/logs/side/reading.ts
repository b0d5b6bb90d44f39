import type { SourceInfo } from '../../../../app/contract/logs';

/** How a source is read, from the outside in: "gzip, then Docker json-file, then logfmt". */
export function readingOf({ steps, layout }: SourceInfo): string {
  return [...steps, layout].filter(Boolean).join(', then ');
}
