import { displayZone, useSettings } from './settings';

const counts = new Intl.NumberFormat('en');

export function formatCount(count: number): string {
  return counts.format(count);
}

/** "1 file", "2 files". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
  const step = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  const value = bytes / 1024 ** step;
  return `${value.toFixed(step > 0 && value < 100 ? 1 : 0)} ${units[step] ?? ''}`;
}

/** "850 µs", "12 ms", "1.5 s", "3m 20s", "2d 4h". */
export function formatDuration(ms: number): string {
  if (ms < 0) return `-${formatDuration(-ms)}`;
  if (ms > 0 && ms < 1) return `${Math.round(ms * 1000)} µs`;
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  if (ms < 59_950) return `${Number((ms / 1000).toFixed(1))} s`;
  const seconds = Math.round(ms / 1000);
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (hours === 0) return `${minutes}m ${seconds % 60}s`;
  return hours < 24 ? `${hours}h ${minutes % 60}m` : `${Math.floor(hours / 24)}d ${hours % 24}h`;
}

const timeFormats = new Map<string, Intl.DateTimeFormat>();

/** A time in the zone and on the clock that the settings choose. */
function partsOf(time: number) {
  const { zone, clock } = useSettings.getState();
  let format = timeFormats.get(zone + clock);
  if (!format) {
    const hourCycle = clock === '12h' ? 'h12' : 'h23';
    const styles = { dateStyle: 'medium', timeStyle: 'medium' } as const;
    format = new Intl.DateTimeFormat('en-US', { ...styles, hourCycle, timeZone: displayZone() });
    timeFormats.set(zone + clock, format);
  }
  const parts = format.formatToParts(time);
  const part = (name: string) => parts.find(({ type }) => type === name)?.value ?? '';
  const [minutes, half] = [`${part('hour')}:${part('minute')}`, part('dayPeriod')];
  return {
    day: `${part('day')} ${part('month')}`,
    year: part('year'),
    minutes: `${minutes} ${half}`.trim(),
    seconds: `${minutes}:${part('second')} ${half}`.trim(),
  };
}

/** "14:05:09" for today, "3 Mar 14:05" for another day. */
export function formatMoment(time: number): string {
  const [then, now] = [partsOf(time), partsOf(Date.now())];
  const today = then.day === now.day && then.year === now.year;
  return today ? then.seconds : `${then.day} ${then.minutes}`;
}

/** "3 Mar 2026, 14:05", or to the second. */
export function formatDateTime(time: number, to: 'minutes' | 'seconds' = 'minutes'): string {
  const parts = partsOf(time);
  return `${parts.day} ${parts.year}, ${parts[to]}`;
}

export function baseName(path: string): string {
  return path.split(/[/\\]/).filter(Boolean).at(-1) ?? path;
}

/** An engine's message with a capital, unless it starts with a name, a path or a value. */
export function sentence(message: string): string {
  return message.replace(/^[a-z](?=[a-z]*( |$))/, (letter) => letter.toUpperCase());
}

/** Arguments as a POSIX shell reads them back unchanged. */
export function formatCommand(argv: readonly string[]): string {
  const quote = (arg: string) =>
    /^[\w@%+=:,./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", String.raw`'\''`)}'`;
  return argv.map(quote).join(' ');
}

/** Joins the class names that are set. */
export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

/** The colour token of the nth series. */
export function seriesColor(index: number): string {
  return `var(--series-${index % 8})`;
}
