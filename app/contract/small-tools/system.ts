import type { Declarations } from './declare';

export const systemTools = {
  'binary-conv': {
    title: 'Number and bits',
    summary: 'Show one number in decimal, hex, octal and binary',
    aliases: ['tui-binary-conv'],
    keywords: ['convert', 'base', 'mask', 'flags'],
    json: true,
    wide: true,
    fields: {
      number: {
        kind: 'text',
        label: 'Number',
        help: 'As 493, -7, 0x1ed, 0o755 or 0b1101',
        argument: 'NUMBER',
        required: true,
        example: '0xc0ffee',
      },
      width: {
        kind: 'choice',
        label: 'Bits',
        flag: '-w, --width <BITS>',
        default: 'auto',
        choices: {
          8: { label: '8' },
          16: { label: '16' },
          32: { label: '32' },
          64: { label: '64' },
          auto: { label: 'Auto' },
        },
      },
    },
    examples: [
      ['binary-conv 0x1ed', 'One number in every base'],
      ['binary-conv -w 16 -2', "Two's complement in 16 bits"],
    ],
  },
  primes: {
    title: 'Primes',
    summary: 'List the primes in a range',
    keywords: ['numbers', 'sieve'],
    fields: {
      from: { kind: 'text', label: 'From', argument: 'FROM', required: true, example: '1000' },
      to: {
        kind: 'text',
        label: 'Up to and including',
        help: 'Without it, only the next prime',
        argument: 'TO',
        example: '1200',
      },
      all: {
        kind: 'switch',
        label: 'List all of the range, as is the default',
        flag: '-a, --all',
        commandOnly: true,
      },
    },
    examples: [
      ['primes 1 100', 'The primes up to 100'],
      ['primes 1000000', 'The first prime from a million on'],
    ],
  },
  'kernel-conf-check': {
    title: 'Kernel config check',
    summary: 'Check CONFIG_ lines against a kernel config, gzipped or not',
    keywords: ['linux', 'kconfig', 'options'],
    json: true,
    fields: {
      snippet: {
        kind: 'source',
        label: 'Wanted options',
        argument: 'SNIPPET',
        required: true,
        from: ['text', 'file'],
        stdin: true,
        example:
          'CONFIG_BPF_SYSCALL=y\nCONFIG_WIREGUARD=y\nCONFIG_HZ=250\n# CONFIG_DEVMEM is not set\nCONFIG_ZRAM=m\n',
      },
      config: {
        kind: 'path',
        label: 'Kernel config',
        help: "By default .config, or else the running kernel's",
        argument: 'CONFIG',
        drops: /^(\.config|config(-\d.*|\.gz))$|\.config$/,
        sample: 'kernel.config',
      },
    },
    examples: [
      ['kernel-conf-check wanted.txt /proc/config.gz', 'Exit 1 unless every option matches'],
    ],
  },
} as const satisfies Declarations;
