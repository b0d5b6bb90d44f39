// The kinds of JSON record whose time, level and message are known. All others are looked into.
import { journalRecord, type JournalEntry } from '../../../source/journal-record';
import { readRfc3339 } from '../../../source/rfc3339';
import { levelOfHttpStatus, type LogRecord } from '../../../source/source';

type Json = Partial<Record<string, unknown>>;
type Fields = Record<string, string>;
type Reader = (record: Json, outer: Json) => Partial<LogRecord> | undefined;

const OTLP_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'];

const asObject = (value: unknown): Json => (typeof value === 'object' && value ? value : {});
const asList = (value: unknown): Json[] => (Array.isArray(value) ? value.map(asObject) : []);
const asText = (value: unknown): string =>
  typeof value === 'string' ? value : value === undefined ? '' : JSON.stringify(value);

function asFields(values: Json): Fields {
  const given = Object.entries(values).map(([name, value]) => [name, asText(value)] as const);
  return Object.fromEntries(given.filter(([, text]) => text !== ''));
}

function timeOf(stamp: unknown): Pick<LogRecord, 'time' | 'nanos'> {
  const read = readRfc3339(asText(stamp));
  return { time: read?.time, nanos: read?.nanos };
}

function timeOfNanos(digits: string): Pick<LogRecord, 'time' | 'nanos'> {
  if (!/^\d{4,19}$/.test(digits)) return {};
  return { time: Number(digits.slice(0, -3)), nanos: Number(digits.slice(-3)) };
}

/** OpenTelemetry wraps each value in an object that names its type. */
function otlpValue(wrapped: unknown): unknown {
  const { arrayValue, kvlistValue, ...plain } = asObject(wrapped);
  if (arrayValue) return asList(asObject(arrayValue).values).map(otlpValue);
  return kvlistValue ? otlpPairs(asObject(kvlistValue).values) : Object.values(plain)[0];
}

function otlpPairs(pairs: unknown): Json {
  return Object.fromEntries(asList(pairs).map(({ key, value }) => [asText(key), otlpValue(value)]));
}

const otlp: Reader = (record, { resource, scope }) => {
  const { timeUnixNano, observedTimeUnixNano, severityNumber, severityText, traceId, spanId } =
    record;
  const own = timeOfNanos(asText(timeUnixNano));
  const ofResource = otlpPairs(asObject(resource).attributes);
  const named = asText(severityNumber).replace(/^SEVERITY_NUMBER_|\d$/g, '');
  return {
    ...(own.time ? own : timeOfNanos(asText(observedTimeUnixNano))),
    level:
      OTLP_LEVELS[Math.ceil(Number(severityNumber) / 4) - 1] ??
      (asText(severityText) || named || undefined),
    message: asText(otlpValue(record.body)),
    fields: asFields({
      ...{ service: ofResource['service.name'], ...ofResource, scope: asObject(scope).name },
      ...{ traceId, spanId, ...otlpPairs(record.attributes) },
    }),
    listsFields: true,
  };
};

/** An entry of a HAR holds whole bodies, so its text is a summary. */
const har: Reader = (entry) => {
  const [{ method, url }, response] = [asObject(entry.request), asObject(entry.response)];
  const { status, _error: error } = response;
  const { size: bytes, mimeType: type } = asObject(response.content);
  const [, host, path] = /^\w+:\/\/([^/?#]*)([^?#]*)/.exec(asText(url)) ?? [];
  const ms = typeof entry.time === 'number' ? Math.round(entry.time * 1000) / 1000 : undefined;
  const message = [method, url, status, error ?? undefined].map(asText).join(' ').trimEnd();
  return {
    ...timeOf(entry.startedDateTime),
    text: `${asText(entry.startedDateTime)} ${message}`,
    message,
    // A request that got no answer has the status 0.
    level: levelOfHttpStatus(Number(status)) ?? 'error',
    fields: asFields({
      method,
      url,
      host,
      path,
      status,
      ms,
      time: ms,
      bytes,
      type,
      ip: entry.serverIPAddress,
    }),
  };
};

const cloudWatch: Reader = ({ timestamp, message, ...others }, outer) =>
  typeof timestamp === 'number' &&
  timestamp > 1e12 &&
  timestamp < 1e13 &&
  typeof message === 'string'
    ? {
        time: timestamp * 1000,
        message: message.trimEnd(),
        fields: asFields({ ...outer, ...others }),
      }
    : undefined;

/** A row of CloudWatch Logs Insights, whose times are UTC. */
const insights: Reader = (cells) => {
  const row = Object.fromEntries(asList(cells).map(({ field, value }) => [asText(field), value]));
  const { '@timestamp': stamp, '@message': message, ...others } = row;
  const time = timeOf(`${asText(stamp).replace(' ', 'T')}Z`);
  return { ...time, message: asText(message).trimEnd(), fields: asFields(others) };
};

const loki: Reader = ({ 0: nanos, 1: line }, { stream }) => {
  const fields = asFields(asObject(stream));
  return {
    ...timeOfNanos(asText(nanos)),
    message: asText(line).trimEnd(),
    level: fields.level,
    fields,
  };
};

/** What PowerShell's ConvertTo-Json makes of an event. Its `Level` is on a scale of Windows' own. */
const powerShell: Reader = ({ TimeCreated, TimeGenerated, LevelDisplayName }) => {
  const stamp = TimeCreated ?? TimeGenerated;
  const [, millis] = /\/Date\((\d{1,15})/.exec(asText(stamp)) ?? [];
  const time = millis ? { time: Number(millis) * 1000 } : timeOf(stamp);
  return { ...time, level: asText(LevelDisplayName) || undefined };
};

const READERS: [marks: RegExp, read: Reader][] = [
  [/"__REALTIME_TIMESTAMP"/, (entry) => journalRecord(entry as JournalEntry)],
  [/"(?:observedT|t)imeUnixNano"/, otlp],
  [/^(?=.*"startedDateTime").*"request"/, har],
  [
    /^\{\s*"eventVersion"|^(?=.*"eventTime").*"eventName"/,
    ({ eventTime, errorCode }) => ({ ...timeOf(eventTime), level: errorCode ? 'error' : 'info' }),
  ],
  [
    /"(?:insertId|logName)"/,
    ({ timestamp, severity }) => ({ ...timeOf(timestamp), level: asText(severity) || undefined }),
  ],
  [/"(?:ingestionTime|logStreamName)"|^\{\s*"id": ?"\d+", ?"timestamp"/, cloudWatch],
  [/^\[\s*\{\s*"field"/, insights],
  [/^\[\s*"\d{19}"/, loki],
  [/"Time(?:Created|Generated)"/, powerShell],
];

/** What a record says of itself, if it is of a known kind. `outer` has the values around it. */
export function knownRecord(text: string, outer: Json): Partial<LogRecord> | undefined {
  const read = READERS.find(([marks]) => marks.test(text))?.[1];
  try {
    // A time in nanoseconds is too long for a double.
    return read?.(asObject(JSON.parse(text.replace(/(?<=UnixNano":\s*)\d+/g, '"$&"'))), outer);
  } catch {
    return undefined;
  }
}
