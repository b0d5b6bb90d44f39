/** Text that a spreadsheet would run as a formula gets an apostrophe, which keeps it text. */
export function csvText(text: string): string {
  const safe = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/.test(text) ? `'${text}` : text;
  // Semicolons and tabs separate cells in some locales, so they are quoted too.
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
