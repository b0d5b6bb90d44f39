import { isoMicros } from '../journal-record';
import { readRfc3339 } from '../rfc3339';
import type { LogRecord } from '../source';
import { childOf, type Element } from './element';

/** By number. The Security log gives every event 0, and marks a failed audit by a keyword. */
const LEVELS = ['info', 'fatal', 'error', 'warn', 'info', 'debug'];
const AUDIT_FAILURE = 0x10000000000000n;

/** The values under EventData or UserData. Those without a name are `param1`, `param2`… */
function dataOf(event: Element): [name: string, value: string, named: boolean][] {
  const leaves = (element: Element): Element[] =>
    element.children.length > 0 ? element.children.flatMap(leaves) : [element];
  const holders = event.children.filter(({ name }) => name.endsWith('Data'));
  let unnamed = 0;
  return holders.flatMap(leaves).map(({ name, attributes, text }) => {
    const own = attributes.Name ?? (name.endsWith('Data') ? undefined : name);
    return [own?.replace(/\s+/g, '_') ?? `param${++unnamed}`, text.trim(), own !== undefined];
  });
}

function levelOf(level: string | undefined, keywords = ''): string {
  if (/^0x[\da-f]+$/i.test(keywords) && BigInt(keywords) & AUDIT_FAILURE) return 'warn';
  return LEVELS[Number(level)] ?? 'none';
}

/** A Windows event. Its sentence is in its provider's DLL, so without one its data is its message. */
export function eventRecord(event: Element): LogRecord {
  const system = childOf(event, 'System');
  const text = (name: string) => childOf(system, name)?.text.trim();
  const attribute = (name: string, key: string) => childOf(system, name)?.attributes[key];
  const given = {
    provider: attribute('Provider', 'Name') ?? attribute('Provider', 'EventSourceName'),
    event_id: text('EventID'),
    channel: text('Channel'),
    computer: text('Computer'),
    record_id: text('EventRecordID'),
    task: text('Task'),
    keywords: text('Keywords'),
    pid: attribute('Execution', 'ProcessID'),
    thread: attribute('Execution', 'ThreadID'),
    user: attribute('Security', 'UserID'),
    activity_id: attribute('Correlation', 'ActivityID'),
  };
  const data = dataOf(event).filter(([, value]) => value !== '');
  const fields: Record<string, string> = {};
  for (const [name, value] of [...Object.entries(given), ...data])
    if (value) fields[name] ??= value;

  const listed = data.map(([name, value, named]) =>
    named ? `${name}=${/[\s"]/.test(value) ? `"${value}"` : value}` : value,
  );
  const rendered = childOf(childOf(event, 'RenderingInfo'), 'Message')?.text.trim();
  const said = [rendered, listed.join(' ')].filter(Boolean).join('\n').replace(/\r\n?/g, '\n');
  const message = `${given.provider ?? 'Event'}[${given.event_id ?? ''}]: ${said}`.trimEnd();
  // Older versions of Windows part the date and the time with a space, and state no zone.
  const written = attribute('TimeCreated', 'SystemTime')?.replace(' ', 'T') ?? '';
  const stamp = readRfc3339(written) ?? readRfc3339(`${written}Z`);
  return {
    text: [stamp && isoMicros(stamp.time), given.computer, message].filter(Boolean).join(' '),
    message,
    time: stamp?.time,
    nanos: stamp?.nanos,
    level: levelOf(text('Level'), given.keywords),
    fields,
  };
}
