/** Tells damage from chance, at several bytes a cycle; it is no defence against intent. */
export function checksum(bytes: Uint8Array): number {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, (aligned.length >>> 3) * 2);
  let a = bytes.length | 0;
  let b = 0x6a09e667;
  for (let at = 0; at < words.length; at += 2) {
    a = Math.imul(((a << 13) | (a >>> 19)) ^ words[at]!, 0x2c1b3c6d);
    b = Math.imul(((b << 13) | (b >>> 19)) ^ words[at + 1]!, 0x297a2d39);
  }
  for (let at = words.byteLength; at < aligned.length; at++)
    a = Math.imul(((a << 13) | (a >>> 19)) ^ aligned[at]!, 0x2c1b3c6d);
  // 53 bits, which a double holds.
  return ((a ^ Math.imul(b, 0x2c1b3c6d)) >>> 0) * 2 ** 21 + ((b ^ (b >>> 21)) & (2 ** 21 - 1));
}
