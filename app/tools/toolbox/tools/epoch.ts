import { FixedOffsetZone, SystemZone } from 'luxon';
import type { Block, Fact } from '../../../contract/small-tools/report';
import { describeDistance } from '../time/distance';
import { readTime, wholeUnits } from '../time/read-time';
import { formatInZone, inZone, parseZone } from '../time/zones';
import { asAligned, type Outcome, type ValuesOf } from '../tool';

const UTC = FixedOffsetZone.utcInstance;

/** With as many decimals, in threes, as the time has. */
function isoOf(nanoseconds: bigint): string {
  const seconds = wholeUnits(nanoseconds, 's');
  const decimals = String(nanoseconds - seconds * 1_000_000_000n)
    .padStart(9, '0')
    .replace(/(000)+$/, '');
  return new Date(Number(seconds) * 1000).toISOString().replace('.000', decimals && `.${decimals}`);
}

export async function run({ time, zones, from, unit }: ValuesOf<'epoch'>): Promise<Outcome> {
  const zone = parseZone(from, 'from');
  const others = (zones ?? '').split(',').filter((name) => name.trim());
  const shown = [SystemZone.instance, UTC, zone, ...others.map((name) => parseZone(name, 'zones'))];
  const { nanoseconds, readAs, notes } = await readTime(time, { zone, unit, field: 'time' });
  const ms = Number(wholeUnits(nanoseconds, 'ms'));
  const seconds = Number(wholeUnits(nanoseconds, 's'));
  const iso = isoOf(nanoseconds);
  const utc = inZone(ms, UTC);
  const forms: Fact[] = [
    { label: 'Unix seconds', value: String(seconds) },
    { label: 'Milliseconds', value: String(ms) },
    { label: 'ISO 8601', value: iso },
    { label: 'HTTP and mail', value: utc.toHTTP() ?? '' },
    { label: 'ISO week', value: utc.toISOWeekDate() ?? '' },
  ];
  const byName = new Map(shown.map((one) => [one.name, one]));
  const clocks = [...byName].map(([label, one]) => ({ label, value: formatInZone(ms, one) }));
  const distance = describeDistance(ms);
  const text = inZone(ms, SystemZone.instance).toFormat('cccc d LLLL yyyy, HH:mm:ss ZZZZ');
  return {
    output: asAligned([...forms, ...clocks]),
    gist: `${iso} · ${seconds} · ${distance}`,
    data: {
      seconds,
      milliseconds: ms,
      nanoseconds: String(nanoseconds),
      iso,
      readAs,
      zones: Object.fromEntries([...byName].map(([name, one]) => [name, inZone(ms, one).toISO()])),
    },
    view: (): Block[] => [
      { kind: 'headline', text, detail: time ? `${readAs} · ${distance}` : readAs },
      { kind: 'facts', facts: forms },
      { kind: 'facts', title: 'Time zones', facts: clocks },
    ],
    notes,
  };
}
