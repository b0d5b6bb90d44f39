import type { LogsState } from '../../../app/contract/logs';

/** The regexes that make fields in any of the shown sources. */
export function extractsOf({ workspace: { settings }, sources }: LogsState): string[] {
  const own = sources.map(({ key }) => settings[key]);
  return [...new Set(own.flatMap((one) => (one?.hidden ? [] : (one?.extract ?? []))))];
}

/** The arguments of the command that prints what the panel shows. */
export function commandArgs(state: LogsState): string[] {
  const { workspace, sources } = state;
  const { settings, query, span, sorted } = workspace;
  const shown = sources.filter(({ key }) => !settings[key]?.hidden);
  const files = shown.map(({ address }) => address);
  const perFile = (flag: string, setting: 'zone' | 'offset' | 'format' | 'readAs') =>
    shown.flatMap(({ key, address }) =>
      settings[key]?.[setting] ? [flag, `${address}=${settings[key][setting]}`] : [],
    );
  const year = shown.map(({ key }) => settings[key]?.year).find(Boolean);
  const iso = (ms: number) => new Date(ms).toISOString();
  return [
    'logs',
    ...(query.trim() ? [`--query=${query.trim()}`] : []),
    ...extractsOf(state).map((pattern) => `--extract=${pattern}`),
    ...(span
      ? ['--since', iso(Math.floor(span.from / 1000)), '--until', iso(Math.ceil(span.to / 1000))]
      : []),
    ...(sorted ? ['--sort'] : []),
    ...(year ? ['--year', String(year)] : []),
    ...perFile('--tz', 'zone'),
    ...perFile('--offset', 'offset'),
    ...perFile('--time-format', 'format'),
    ...perFile('--read-as', 'readAs'),
    ...files,
  ];
}
