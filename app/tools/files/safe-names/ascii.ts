/** Loads the table, which is large. A byte that is not UTF-8 is read as Latin-1. */
export async function loadTransliteration(): Promise<(text: string) => string> {
  const { default: anyAscii } = await import('any-ascii');
  const asLatin1 = (byte: string) => String.fromCharCode(byte.charCodeAt(0) & 0xff);
  return (text) => anyAscii(text.replace(/[\udc80-\udcff]/gu, asLatin1).normalize('NFC'));
}
