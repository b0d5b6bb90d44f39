// The lines in which proxies and load balancers log a request. Their fields have the names that an
// access log's have, and durations are in milliseconds unless their name says otherwise.

const QUOTED = String.raw`(?:[^"\\]|\\.)*`;
const REQUEST = String.raw`"(?:(?<method>[A-Z]+) (?<path>[^\s"]+)(?: (?<protocol>[^"]*))?|[^"]*)"?`;
const HTTP_REQUEST = String.raw`"(?<method>[A-Z]+) (?<path>\S+) (?<protocol>HTTP/[\d.]+)"`;
const HAPROXY = String.raw`(?<ip>[\w.:]+):(?<port>\d+) \[\d\d/\w{3}/[\d:.]+\] (?<frontend>[^\s~]+)~? (?<backend>[^\s/]+)/(?<server>\S+) `;
const HAPROXY_ENDS = String.raw`(?<termination>\S{2,4}) \d+/\d+/\d+/\d+/\+?(?<retries>\d+) \d+/\d+`;

/** Each with a text that its lines must have, which is quicker to look for. */
const LINES: [mark: RegExp, line: RegExp][] = [
  [
    /\d\] \S+ \S+\/\S+ -?\d+\//,
    new RegExp(
      String.raw`(?<![\w.:])${HAPROXY}(?<request_ms>-?\d+)/(?<queue_ms>-?\d+)/(?<connect_ms>-?\d+)/(?<response_ms>-?\d+)/\+?(?<ms>\d+) (?<status>-?\d+) \+?(?<bytes>\d+) \S+ \S+ ${HAPROXY_ENDS} (?:\{[^}]*\} ){0,2}${REQUEST}`,
    ),
  ],
  [
    /\d\] \S+ \S+\/\S+ -?\d+\//,
    new RegExp(
      String.raw`(?<![\w.:])${HAPROXY}(?<queue_ms>-?\d+)/(?<connect_ms>-?\d+)/\+?(?<ms>\d+) \+?(?<bytes>\d+) ${HAPROXY_ENDS}`,
    ),
  ],
  // Amazon's application and classic load balancers.
  [
    /^(?:\w+ )?\S+Z \S+ \S+:\d/,
    new RegExp(
      String.raw`^(?:(?<type>\w+) )?\S+Z (?<elb>\S+) (?<ip>\S+):(?<port>\d+) (?<target>\S+) (?<request_processing_time>[-\d.]+) (?<target_processing_time>[-\d.]+) (?<response_processing_time>[-\d.]+) (?<status>\d{3}|-) (?<target_status_code>\S+) (?<received_bytes>\d+) (?<bytes>\d+) "(?<method>\S+) (?<url>(?:\w+://[^/\s]*(?<path>/[^\s]*)?)|\S+) (?<protocol>[^\s"]+) ?"(?: "(?<agent>${QUOTED})")?`,
    ),
  ],
  // Envoy's default.
  [
    /^\[\S+Z\] "/,
    new RegExp(
      String.raw`^\[\S+Z\] ${REQUEST} (?<status>\d+) (?<flags>\S+) (?:\S+ \S+ "[^"]*" )?(?<received_bytes>\d+) (?<bytes>\d+) (?<ms>\d+) \S+ "(?<ip>[^",]*)[^"]*" "(?<agent>${QUOTED})" "(?<request>[^"]*)" "(?<host>[^"]*)" "(?<target>[^"]*)"`,
    ),
  ],
  // Squid's native format.
  [
    /^\d{10}\.\d{3} /,
    /^\d{10}\.\d{3} +(?<ms>\d+) (?<ip>\S+) (?<result>\w+)\/(?<status>\d{3}) (?<bytes>\d+) (?<method>\S+) (?<url>\S+) (?<user>\S+)/,
  ],
  // A web server's own format, with the status next to the request.
  [/ HTTP\/[\d.]+"/, new RegExp(String.raw`${HTTP_REQUEST} (?<status>[1-5]\d\d)(?!\S)`)],
  [/ HTTP\/[\d.]+"/, new RegExp(String.raw` (?<status>[1-5]\d\d) ${HTTP_REQUEST}`)],
];
const MARKS = [...new Set(LINES.map(([mark]) => mark.source))];
const anyOf = (opening: boolean) =>
  MARKS.filter((mark) => mark.startsWith('^') === opening).join('|');
/** Apart, so that the marks that open a line are not tried at every other place of it. */
const [OPENING_MARK, INNER_MARK] = [new RegExp(anyOf(true)), new RegExp(anyOf(false))];

export const REQUEST_FIELDS = LINES.flatMap(([, line]) =>
  [...line.source.matchAll(/\?<(\w+)>/g)].map(([, name]) => name!),
);

export function isRequestLine(line: string): boolean {
  return OPENING_MARK.test(line) || INNER_MARK.test(line);
}

export function requestIn(line: string): RegExpExecArray | null {
  if (!isRequestLine(line)) return null;
  for (const [, pattern] of LINES) {
    const match = pattern.exec(line);
    if (match) return match;
  }
  return null;
}
