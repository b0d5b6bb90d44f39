/** Whether it is a whole http:// or https:// address. */
export function isWebAddress(written: string): boolean {
  try {
    return /^https?:\/\/[^/\s]/i.test(written) && new URL(written).host !== '';
  } catch {
    return false;
  }
}
