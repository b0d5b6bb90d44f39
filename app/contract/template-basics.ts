// The part of the templates' contract that needs no schema. Loading those takes longer than most renders.

export const HOSTS_LAYOUTS = ['fwd', 'fwd-deep', 'rev', 'rev-deep', 'fwd-rev1'] as const;

export const RENDER_DEFAULTS = {
  strict: false,
  topLevel: false,
  trimBlocks: false,
  lstripBlocks: false,
  lineStatementPrefix: '%%',
  lineCommentPrefix: '%%%',
  hostsLayouts: ['fwd', 'fwd-rev1', 'rev-deep'] satisfies (typeof HOSTS_LAYOUTS)[number][],
  ansible: false,
};

/** An error or a warning. Line and column start at 1. */
export interface Problem {
  message: string;
  place?: { file: string; line: number; column: number };
}

export function describeProblem({ message, place }: Problem): string {
  return place ? `${place.file}:${place.line}:${place.column}: ${message}` : message;
}
