// The typed values of binary XML, as Event Viewer spells them. See [MS-EVEN6] 2.2.12.

const IS_ARRAY = 0x80;
const [WIDE_STRING, NARROW_STRING, BINARY, SIZE, SID] = [1, 2, 14, 16, 19];
/** From 1601 to 1970, in a FILETIME's units of 100 ns. */
const FILETIME_EPOCH = 116_444_736_000_000_000n;

type Spell = (bytes: Buffer) => string | number | bigint | boolean;

function guid(bytes: Buffer): string {
  const turned = (from: number, to: number) =>
    Buffer.from(bytes.subarray(from, to)).reverse().toString('hex');
  const parts = [
    turned(0, 4),
    turned(4, 6),
    turned(6, 8),
    bytes.toString('hex', 8, 10),
    bytes.toString('hex', 10),
  ];
  return `{${parts.join('-').toUpperCase()}}`;
}

function fileTime(bytes: Buffer): string {
  const ticks = bytes.readBigUInt64LE();
  const second = ticks / 10_000_000n - FILETIME_EPOCH / 10_000_000n;
  const fraction = String(ticks % 10_000_000n).padStart(7, '0');
  return `${new Date(Number(second) * 1000).toISOString().slice(0, -5)}.${fraction}Z`;
}

function systemTime(bytes: Buffer): string {
  const part = (at: number, digits = 2) => String(bytes.readUInt16LE(2 * at)).padStart(digits, '0');
  return `${part(0, 4)}-${part(1)}-${part(3)}T${part(4)}:${part(5)}:${part(6)}.${part(7, 3)}Z`;
}

function sid(bytes: Buffer): string {
  const parts = Array.from({ length: bytes.readUInt8(1) }, (_, at) =>
    bytes.readUInt32LE(8 + 4 * at),
  );
  return ['S', bytes[0], bytes.readUIntBE(2, 6), ...parts].join('-');
}

const hex: Spell = (bytes) =>
  `0x${(bytes.length < 8 ? bytes.readUInt32LE() : bytes.readBigUInt64LE()).toString(16)}`;

/** The types of a fixed size, by their numbers. */
const FIXED: Partial<Record<number, [size: number, spell: Spell]>> = {
  3: [1, (bytes) => bytes.readInt8()],
  4: [1, (bytes) => bytes.readUInt8()],
  5: [2, (bytes) => bytes.readInt16LE()],
  6: [2, (bytes) => bytes.readUInt16LE()],
  7: [4, (bytes) => bytes.readInt32LE()],
  8: [4, (bytes) => bytes.readUInt32LE()],
  9: [8, (bytes) => bytes.readBigInt64LE()],
  10: [8, (bytes) => bytes.readBigUInt64LE()],
  11: [4, (bytes) => Number(bytes.readFloatLE().toPrecision(7))],
  12: [8, (bytes) => bytes.readDoubleLE()],
  13: [4, (bytes) => bytes.some(Boolean)],
  15: [16, guid],
  17: [8, fileTime],
  18: [16, systemTime],
  20: [4, hex],
  21: [8, hex],
};

/** A value's text, or the texts of an array's items. */
export function textsOf(typeAndFlag: number, bytes: Buffer): string[] {
  const [type, isArray] = [typeAndFlag & ~IS_ARRAY, typeAndFlag >= IS_ARRAY];
  if (type === 0 || bytes.length === 0) return [];
  if (type === WIDE_STRING || type === NARROW_STRING) {
    const texts = bytes
      .toString(type === WIDE_STRING ? 'utf16le' : 'latin1')
      .replace(/\0$/, '')
      .split('\0');
    return isArray ? texts : texts.slice(0, 1);
  }
  if (type === SIZE) return [String(hex(bytes))];
  const [size, spell] = FIXED[type] ?? [];
  if (type !== SID && (type === BINARY || !spell)) return [bytes.toString('hex').toUpperCase()];
  const texts: string[] = [];
  for (let at = 0; at < bytes.length && (isArray || at === 0);) {
    const item = bytes.subarray(at, (at += size ?? 8 + 4 * bytes.readUInt8(at + 1)));
    texts.push(String((spell ?? sid)(item)));
  }
  return texts;
}
