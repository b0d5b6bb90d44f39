/** Control sequences (colours, cursor moves), titles and links, and character set choices. */
// eslint-disable-next-line no-control-regex -- escape sequences are the subject
export const ESCAPES = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\([A-Z0-9])/g;

export function stripAnsi(text: string): string {
  return text.includes('\x1b') ? text.replace(ESCAPES, '') : text;
}
