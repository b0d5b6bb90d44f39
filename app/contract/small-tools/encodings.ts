import type { ChoiceField, Declarations, SourceField } from './declare';

const direction = {
  kind: 'choice',
  label: 'Direction',
  default: 'encode',
  leading: true,
  choices: {
    encode: { label: 'Encode', flag: '-e, --encode' },
    decode: { label: 'Decode', flag: '-d, --decode' },
  },
} as const satisfies ChoiceField;

const source = {
  kind: 'source',
  label: 'Input',
  argument: 'FILE',
  textFlag: '-s, --string <TEXT>',
  required: true,
  from: ['text', 'file'],
  stdin: true,
  example: 'deploy:correct horse ✓',
} as const satisfies SourceField;

export const encodingTools = {
  base64: {
    title: 'Base64',
    summary: 'Encode or decode base64, URL-safe or not',
    keywords: ['b64', 'data uri', 'basic auth', 'secret'],
    fields: {
      direction,
      source,
      urlSafe: {
        kind: 'switch',
        label: 'URL-safe',
        flag: '-u, --url',
        onlyIf: ['direction', 'encode'],
      },
      wrap: {
        kind: 'number',
        label: 'Line length',
        flag: '-w, --wrap <N>',
        min: 0,
        max: 10_000,
        commandOnly: true,
      },
    },
    examples: [
      ["base64 -s 'user:password'", 'Encode a text, with no line end added to it'],
      ['base64 -d logo.b64', 'Decode a file or stdin'],
    ],
  },
  hex: {
    title: 'Hex',
    summary: 'Write bytes as hex digits, or read them back',
    keywords: ['hexadecimal', 'dump', 'xxd', 'bytes'],
    fields: {
      direction,
      source,
      layout: {
        kind: 'choice',
        label: 'Layout',
        flag: '-l, --layout <KIND>',
        default: 'plain',
        onlyIf: ['direction', 'encode'],
        choices: {
          plain: { label: 'Plain' },
          spaces: { label: 'Spaces' },
          colons: { label: 'Colons' },
          dump: { label: 'Dump' },
        },
      },
      upper: {
        kind: 'switch',
        label: 'Capitals',
        flag: '-U, --upper',
        onlyIf: ['direction', 'encode'],
      },
    },
    examples: [
      ['hex -l dump header.bin', 'Offsets, bytes and characters, as xxd shows them'],
      ["hex -d -s '0x68, 0x69'", 'Bytes from digits, however they are parted'],
    ],
  },
  urlencode: {
    title: 'URL encoding',
    summary: 'Add or remove the percent escapes of a URL',
    keywords: ['percent', 'escape', 'urldecode', 'quote', 'encode', 'decode'],
    fields: {
      direction,
      text: {
        kind: 'text',
        label: 'Input',
        argument: 'TEXT',
        required: true,
        long: true,
        example: 'café & crème brûlée, 2 for €9?',
      },
      plus: { kind: 'switch', label: '+ is a space, as in forms', flag: '-p, --plus' },
      whole: {
        kind: 'switch',
        label: 'A whole URL: keep : / ? & =',
        flag: '-w, --whole-url',
        onlyIf: ['direction', 'encode'],
      },
    },
    examples: [
      ["urlencode 'a & b'", 'Escape the value of a parameter'],
      ["urlencode -d -p 'flat+white%21'", 'Decode the value of a form'],
    ],
  },
  jwt: {
    title: 'JWT',
    summary: 'Read a JSON Web Token, and check its signature',
    keywords: ['token', 'bearer', 'jws', 'jwks', 'claims', 'oauth', 'decode'],
    fields: {
      token: {
        kind: 'text',
        label: 'Token',
        argument: 'TOKEN',
        required: true,
        long: true,
        secret: true,
        example:
          'eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9.eyJzdWIiOiJkZXBsb3ktYm90Iiwic2NvcGUiOlsicmVhZCIsIndyaXRlIl0sImlhdCI6MTc2NzIyNTYwMCwiZXhwIjoyMDgyNzU4NDAwfQ.PPaqlXuuVkPZ1-Bj0-jKLouapY5adv4h7Mwb04vshIY',
      },
      key: {
        kind: 'source',
        label: 'Secret or public key',
        help: 'An HMAC secret, PEM, JWK or JWKS',
        flag: '-k, --key <FILE>',
        textFlag: '-s, --secret <TEXT>',
        from: ['text', 'file'],
        secret: true,
        example: 'example-secret',
      },
    },
    examples: [
      ['jwt "$TOKEN"', 'The header and payload as JSON; stdin works too'],
      ['jwt -k jwks.json "$TOKEN"', 'Exit 1 unless it is signed by that key and in date'],
    ],
  },
} as const satisfies Declarations;
