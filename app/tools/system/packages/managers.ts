import type { Package } from '../../../contract/system';

interface PackageManager {
  name: string;
  /** Lists what is installed, from the local database alone. */
  argv: [string, ...string[]];
  parse: (output: string) => Omit<Package, 'manager'>[];
}

const SIZE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

function table(output: string, separator: string | RegExp): string[][] {
  return output
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => line.split(separator));
}

const deb: PackageManager = {
  name: 'deb',
  argv: [
    'dpkg-query',
    '--show',
    '--showformat=${db:Status-Status}\t${binary:Package}\t${Version}\t${Installed-Size}\t${binary:Summary}\n',
  ],
  parse: (output) =>
    table(output, '\t')
      // dpkg remembers packages that were removed.
      .filter(([status]) => status !== 'config-files' && status !== 'not-installed')
      .map(([, name = '', version = '', kib, ...summary]) => ({
        name,
        version,
        summary: summary.join(' '),
        size: kib ? Number(kib) * 1024 : undefined,
      })),
};

const rpm: PackageManager = {
  name: 'rpm',
  argv: ['rpm', '-qa', '--queryformat', '%{NAME}\t%{EVR}\t%{LONGSIZE}\t%{SUMMARY}\n'],
  parse: (output) =>
    table(output, '\t')
      // rpm lists the keys that it trusts among its packages.
      .filter(([name]) => name !== 'gpg-pubkey')
      .map(([name = '', version = '', bytes, ...summary]) => ({
        name,
        version,
        summary: summary.join(' '),
        size: Number(bytes) || undefined,
      })),
};

const snap: PackageManager = {
  name: 'snap',
  argv: ['snap', 'list', '--unicode=never', '--color=never'],
  parse: (output) =>
    table(output, /\s+/)
      .slice(1)
      .map(([name = '', version = '']) => ({ name, version, summary: '' })),
};

const pacman: PackageManager = {
  name: 'pacman',
  argv: ['pacman', '-Qi'],
  parse: (output) =>
    output.split(/\n\s*\n/).flatMap((block) => {
      const field = (key: string) => new RegExp(`^${key} *: (.*)`, 'm').exec(block)?.[1] ?? '';
      if (!field('Name')) return [];
      const [amount, unit = ''] = field('Installed Size').split(' ');
      const size = Math.round(Number(amount) * 1024 ** SIZE_UNITS.indexOf(unit)) || undefined;
      return [
        { name: field('Name'), version: field('Version'), summary: field('Description'), size },
      ];
    }),
};

export const packageManagers = [deb, rpm, snap, pacman];
