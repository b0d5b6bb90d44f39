/** The format has no mark of its own, so only a name can tell. */
export function looksEncrypted(path: string): boolean {
  return /\.(crypt|enc)$/i.test(path);
}
