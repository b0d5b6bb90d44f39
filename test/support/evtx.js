// Writes evtx files, by [MS-EVEN6] and libevtx's description of the file. evtxexport reads them.
import zlib from 'node:zlib';

const number = (value, bytes) => {
  const buffer = Buffer.alloc(8);
  buffer.writeBigUInt64LE(BigInt(value));
  return buffer.subarray(0, bytes);
};
const wide = (text) => Buffer.from(text, 'utf16le');

/** An element is its name, its attributes, and elements or the number of a value. */
const TEMPLATE = [
  'Event',
  {},
  [
    'System',
    {},
    ['Provider', { Name: 0 }],
    ['EventID', {}, 1],
    ['Level', {}, 2],
    ['TimeCreated', { SystemTime: 3 }],
  ],
  ['EventData', {}, ['Data', { Name: 'status' }, 4], ['Data', {}, 5]],
];
const TYPES = [1, 6, 4, 17, 8, 1];

class Chunk {
  bytes = Buffer.alloc(65_536);
  at = 512;
  template = 0;
  last = { at: 0, number: 0 };

  constructor(first) {
    this.first = first;
  }

  put(...parts) {
    for (const part of parts) this.at += Buffer.from(part).copy(this.bytes, this.at);
  }

  /** Writes the length of what `write` puts, before it. */
  sized(write) {
    const start = (this.at += 4);
    write();
    this.bytes.writeUInt32LE(this.at - start, start - 4);
  }

  name(text) {
    this.put(number(this.at + 4, 4), number(0, 6), number(text.length, 2), wide(`${text}\0`));
  }

  node(node) {
    if (typeof node === 'number') return this.put([13], number(node, 2), [TYPES[node]]);
    if (typeof node === 'string') return this.put([5, 1], number(node.length, 2), wide(node));
    const [name, attributes, ...content] = node;
    const pairs = Object.entries(attributes);
    this.put([pairs.length > 0 ? 0x41 : 1, 255, 255]);
    this.sized(() => {
      this.name(name);
      for (const [key, value] of pairs) {
        this.sized(() => {
          this.put([6]);
          this.name(key);
          this.node(value);
        });
      }
      this.put([content.length > 0 ? 2 : 3]);
      for (const child of content) this.node(child);
      if (content.length > 0) this.put([4]);
    });
  }

  add({ time, level, message, status }, id) {
    const start = this.at;
    const fileTime = number(BigInt(time) * 10_000n + 116_444_736_000_000_000n, 8);
    this.put('**\0\0', number(0, 4), number(id, 8), fileTime, [15, 1, 1, 0, 12, 1], number(0, 4));
    const known = this.template > 0;
    this.put(number((this.template ||= this.at + 4), 4));
    if (!known) {
      this.put(Buffer.alloc(20));
      this.sized(() => {
        this.put([15, 1, 1, 0]);
        this.node(TEMPLATE);
        this.put([0]);
      });
    }
    const values = [
      wide('Shop'),
      number(7, 2),
      [{ info: 4, warn: 3, error: 2 }[level]],
      fileTime,
      number(status, 4),
      wide(message),
    ];
    this.put(
      number(values.length, 4),
      ...values.flatMap((value, at) => [number(value.length, 2), [TYPES[at], 0]]),
      ...values,
      [0],
    );
    this.at += (8 - ((this.at + 4 - start) % 8)) % 8;
    this.put(number(this.at + 4 - start, 4));
    this.bytes.writeUInt32LE(this.at - start, start + 4);
    this.last = { at: start, number: id };
  }

  finished() {
    const { bytes, first, last, at } = this;
    const numbers = [first, last.number, first, last.number].map((one) => number(one, 8));
    const rest = [128, last.at, at, zlib.crc32(bytes.subarray(512, at))].map((one) =>
      number(one, 4),
    );
    Buffer.concat([Buffer.from('ElfChnk\0'), ...numbers, ...rest]).copy(bytes);
    bytes.writeUInt32LE(
      zlib.crc32(bytes.subarray(128, 512), zlib.crc32(bytes.subarray(0, 120))),
      124,
    );
    return bytes;
  }
}

/** With `wrapped`, the newest chunk stands first, as in a log that has filled up. */
export function evtxOf(entries, { perChunk = 150, wrapped = false } = {}) {
  const chunks = [];
  for (const [at, entry] of entries.entries()) {
    if (at % perChunk === 0) chunks.push(new Chunk(at + 1));
    chunks.at(-1).add(entry, at + 1);
  }
  if (wrapped) chunks.unshift(chunks.pop());
  const header = Buffer.alloc(4096);
  const counts = [0, Math.max(chunks.length - 1, 0), entries.length + 1].map((one) =>
    number(one, 8),
  );
  const sizes = [128, 0, 1, 3, 4096, chunks.length].map((one) => number(one, 2));
  Buffer.concat([Buffer.from('ElfFile\0'), ...counts, ...sizes]).copy(header);
  header.writeUInt32LE(zlib.crc32(header.subarray(0, 120)), 124);
  return Buffer.concat([header, ...chunks.map((chunk) => chunk.finished())]);
}
