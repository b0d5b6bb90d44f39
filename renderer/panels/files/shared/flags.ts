/** A command's flags: one that is true stands alone, one with text is followed by it, others go. */
export function flagsOf(flags: Record<string, string | boolean | undefined>): string[] {
  return Object.entries(flags).flatMap(([flag, value]) =>
    value === true ? [flag] : value ? [flag, value] : [],
  );
}
