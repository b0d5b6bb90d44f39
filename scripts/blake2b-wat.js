// BLAKE2b (RFC 7693) as WebAssembly text, with its rounds unrolled. Memory starts with the eight
// words of state, then the count of bytes hashed. app/platform/files/fgtk-hash.ts uses it.

// prettier-ignore
const IV = [
  '0x6a09e667f3bcc908', '0xbb67ae8584caa73b', '0x3c6ef372fe94f82b', '0xa54ff53a5f1d36f1',
  '0x510e527fade682d1', '0x9b05688c2b3e6c1f', '0x1f83d9abfb41bd6b', '0x5be0cd19137e2179',
];

/** For each round, the order in which the block's words are mixed in; a hex digit a word. */
// prettier-ignore
const SIGMA = [
  '0123456789abcdef', 'ea489fd61c02b753', 'b8c052fdae367194', '7931dcbe265a40f8',
  '905724afe1bc683d', '2c6a0b834d75fe19', 'c51fed4a0763928b', 'db7ec13950f4862a',
  '6fe9b308c2d714a5', 'a2847615fb9e3cd0', '0123456789abcdef', 'ea489fd61c02b753',
];
/** The four working words of each mix: the columns, then the diagonals. */
const MIXES = ['048c', '159d', '26ae', '37bf', '05af', '16bc', '278d', '349e'];
const DIGITS = '0123456789abcdef';
const COUNTER = 8;

const each = (items, code) => Array.from(items, code).join('\n');
const word = (index) => `(local.get $v${index.toString(16)})`;
const setWord = (index, value) => `(local.set $v${index.toString(16)} ${value})`;
const state = (index) => `(i64.load (i32.const ${8 * index}))`;
const setState = (index, value) => `(i64.store (i32.const ${8 * index}) ${value})`;
const add = (a, b) => `(i64.add ${a} ${b})`;
const xor = (a, b) => `(i64.xor ${a} ${b})`;
const rotate = (value, bits) => `(i64.rotr ${value} (i64.const ${bits}))`;

function halfMix([a, b, c, d], message, first, second) {
  return `
    ${setWord(a, add(add(word(a), `(local.get $m${message})`), word(b)))}
    ${setWord(d, rotate(xor(word(d), word(a)), first))}
    ${setWord(c, add(word(c), word(d)))}
    ${setWord(b, rotate(xor(word(b), word(c)), second))}`;
}

const round = (order) =>
  each(
    MIXES,
    (words, at) =>
      halfMix(words, order[2 * at], 32, 24) + halfMix(words, order[2 * at + 1], 16, 63),
  );

export const blake2bWat = `(module
  (memory (export "memory") 5)

  ;; Makes the state of the parameter block that the caller has put in its place.
  (func (export "start")
    ${each(IV, (value, at) => setState(at, xor(state(at), `(i64.const ${value})`)))}
    ${setState(COUNTER, '(i64.const 0)')})

  ;; Hashes the blocks from $at to $end, each $counted bytes long. $last is -1 for the last one.
  (func (export "compress") (param $at i32) (param $end i32) (param $counted i32) (param $last i32)
    ${each(DIGITS, (digit) => `(local $v${digit} i64) (local $m${digit} i64)`)}
    (loop $block
      ;; Loaded once. V8 would keep a load in each mix, and run a fifth slower.
      ${each(DIGITS, (digit, at) => `(local.set $m${digit} (i64.load offset=${8 * at} (local.get $at)))`)}
      ${setState(COUNTER, add(state(COUNTER), '(i64.extend_i32_s (local.get $counted))'))}
      ${each(IV, (value, at) => setWord(at, state(at)) + setWord(at + 8, `(i64.const ${value})`))}
      ${setWord(12, xor(word(12), state(COUNTER)))}
      ${setWord(14, xor(word(14), '(i64.extend_i32_s (local.get $last))'))}
      ${each(SIGMA, round)}
      ${each(IV, (_, at) => setState(at, xor(xor(state(at), word(at)), word(at + 8))))}
      (local.set $at (i32.add (local.get $at) (i32.const 128)))
      (br_if $block (i32.lt_u (local.get $at) (local.get $end))))))`;
