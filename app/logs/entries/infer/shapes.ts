// What a timestamp can look like, as regexes over a line's text. A match is turned into a format
// by replacing each named group with its directive; what lies between them is literal.
import { EASTERN_HALF_DAYS } from '../time/cursor';
import { REGION_START, ZONE_ABBREVIATIONS } from '../time/zones';

const LETTERS = String.raw`A-Za-z\u00c0-\u024f\u0370-\u04ff`;
const YEAR = String.raw`(?<Y>(?:19|2[01])\d\d)`;
const ANY_YEAR = String.raw`(?:${YEAR}|(?<y>\d\d))`;
const MONTH_NAME = String.raw`(?<![${LETTERS}])(?<b>[${LETTERS}]{3,13}(?:\.(?!\d))?)`;
const DAY = String.raw`(?<d>\d\d?(?:st|nd|rd|th|er)?)`;
/** The digits that end a host's name or address are not a day. */
const LEADING_DAY = String.raw`(?<![A-Za-z]|\w[-.](?=\d+ ))${DAY}`;
const DAY_NAME = String.raw`(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*`;
const WEEKDAY = String.raw`(?:(?<a>${DAY_NAME}),? +)?`;
/** JSON may escape its slashes. */
const SLASH = String.raw`\\/`;
const BY_NAME = String.raw`(?:[-/._,]? {0,2}| de |${SLASH})`;
const JOIN = String.raw`(?:[Tt]|,? (?:at|um|à|om|kl\.?|klo|г\.,?) |"?\W{1,2}(?:time|date)\W{1,3}|\.?[\s,_:@|/;.'"\][)(-]{1,5})`;
/** Between a date and its time there may be a weekday, or the half of the day. */
const LONG_JOIN = String.raw`(?:${JOIN}|\.?,? \(?(?<word>${DAY_NAME})\)?,? |\.? ?(?<earlyHalf>${EASTERN_HALF_DAYS.join('|')}) ?|(?<=日))`;

const FRACTION = String.raw`(?<fraction>(?:\.\d{1,12}|,\d{1,12}(?!\d|\.\d)|[:_]\d{1,6}|[ -]\d{3}(?=[\]:|]))?)`;
const HALF_DAY = String.raw`(?:\s?(?<p>[AaPp](?:M\b|m\b(?![-.]\w)|\. ?[Mm]\.)))?`;
const OFFSET = String.raw`[+-](?:0\d|1[0-4])(?::?(?:00|30|45))?(?![\d.])`;
const ZONE_NAME = String.raw`(?:${ZONE_ABBREVIATIONS.join('|')})\b(?:[+-]\d[\d:]*)?|${REGION_START}[A-Z](?:[-/]?[A-Za-z_])+`;
const ANY_ZONE = String.raw`(?:${OFFSET}|${ZONE_NAME})`;
const ZONE = String.raw`(?<zone>(?: ?${ANY_ZONE}| ?\(${ANY_ZONE}\))?)`;
const HOURS = String.raw`(?<H>\d\d?)`;

const WITH_COLONS = String.raw`${HOURS}:(?<M>\d\d?):(?<S>\d\d?)${FRACTION}`;
const ANY_TIME = String.raw`${HOURS}(?<sep>[:._h时時-])(?<M>\d\d?)(?:(?:\k<sep>|[m分])(?<S>\d\d?)${FRACTION})?`;
const PACKED_TIME = String.raw`(?<H>\d\d)(?<M>\d\d)(?<S>\d\d)(?<fraction>(?:[.,_-]?\d{3}(?:\d{3}){0,2}|[.,]\d+)?)`;
const TIME_END = String.raw`(?!\d)${HALF_DAY}${ZONE}`;
const LATE_YEAR = String.raw`(?:(?: (?<unknownZone>[A-Z]{3,5})(?= \d{4}\b))? +${YEAR}\b(?![-/.:]\d)(?<lateZone> ${ANY_ZONE})?)?`;

/** `first` and `second` are the day and the month in an order to be settled; `third` adds the year. */
const FULL_DATES = [
  String.raw`${YEAR}(?<s>[-/._:, ]|\. |[年년]|${SLASH})(?<m> ?\d\d?)(?:\k<s>|[月월])(?<d> ?\d\d?)[日일]?`,
  String.raw`${YEAR}${BY_NAME}${MONTH_NAME}${BY_NAME}${DAY}`,
  String.raw`(?<first>\d\d?)(?<s>[-/._:, ]|\. |${SLASH})(?<second> ?\d\d?)\k<s>${YEAR}`,
  String.raw`(?<!\d[-/._])(?<first>\d\d?)(?<s>[-/._])(?<second> ?\d\d?)\k<s>(?<third>\d\d?)`,
  String.raw`${LEADING_DAY}${BY_NAME}${MONTH_NAME}${BY_NAME}${ANY_YEAR}`,
  String.raw`${MONTH_NAME}${BY_NAME}${DAY}(?:[-/._]|,? +)${ANY_YEAR}`,
];
const PACKED_DATES = [
  String.raw`${YEAR}(?<m>\d\d)(?<d>\d\d)`,
  String.raw`(?<first>\d\d)(?<second>\d\d)${YEAR}`,
  String.raw`(?<first>\d\d)(?<second>\d\d)(?<third>\d\d)`,
];
const NAMED_DAYS = [
  String.raw`${MONTH_NAME}${BY_NAME}${DAY}`,
  String.raw`${LEADING_DAY}${BY_NAME}${MONTH_NAME}`,
  String.raw`(?<m>\d\d?)[月월] *(?<d>\d\d?)[日일]?`,
];
/** After a time, where the message may start, only the plainest spelling is a day. */
const DAY_AFTER_TIME = String.raw`,? ${WEEKDAY}(?<b>[A-Z][a-z]{2}) +(?<d>\d\d?)\b`;
const NUMBERED_DAYS = [
  String.raw`(?<!\d[-/.])(?<first>\d\d?)[-/.](?<second>\d\d?)`,
  String.raw`(?<m>\d\d)(?<d>\d\d)`,
];

export interface Shape {
  /** `clock` is a time of day alone. */
  kind: 'dated' | 'yearless' | 'epoch' | 'clock';
  /** Searched for. Shapes share their halves, because compiling a regex costs more than using it. */
  head: RegExp;
  /** Must follow at once. */
  tail?: RegExp;
}

const head = (source: string) => new RegExp(String.raw`(?<!\d)${source}`, 'gd');
const tail = (source: string) => new RegExp(source, 'yd');

const time = tail(LONG_JOIN + ANY_TIME + TIME_END);
const timeAndYear = tail(JOIN + ANY_TIME + TIME_END + LATE_YEAR);
const timeWithColons = tail(JOIN + WITH_COLONS + TIME_END);
const packedTime = tail(`${JOIN}?${PACKED_TIME}${TIME_END}`);
const timeFirst = head(`(?<!:)${WITH_COLONS}${TIME_END}(?!:\\d)`);
const dates = [...FULL_DATES.map((date) => WEEKDAY + date), ...PACKED_DATES].map(head);
const numberedDays = NUMBERED_DAYS.map(head);

const EPOCH = String.raw`[1-3]\.\d+[eE]\+?\d\d?|[1-4]\d{9}(?:\d{3}){0,3}(?:\.\d+)?`;

export const SHAPES: Shape[] = [
  ...dates.flatMap((date) =>
    [time, packedTime].map((then): Shape => ({ kind: 'dated', head: date, tail: then })),
  ),
  ...[...FULL_DATES, PACKED_DATES[0]!].map((date): Shape => ({
    kind: 'dated',
    head: timeFirst,
    tail: tail(`${JOIN}${WEEKDAY}${date}(?!\\d)`),
  })),
  { kind: 'dated', head: head(String.raw`${YEAR}[-/.](?<j>\d{3})`), tail: timeWithColons },
  ...NAMED_DAYS.map((day): Shape => ({
    kind: 'yearless',
    head: head(WEEKDAY + day),
    tail: timeAndYear,
  })),
  ...numberedDays.map((day): Shape => ({ kind: 'yearless', head: day, tail: timeWithColons })),
  { kind: 'yearless', head: numberedDays[1]!, tail: tail(`/${PACKED_TIME}${TIME_END}`) },
  { kind: 'yearless', head: timeFirst, tail: tail(DAY_AFTER_TIME) },
  { kind: 'clock', head: timeFirst },
  { kind: 'clock', head: head(String.raw`(?<=^\[?)(?<H>\d\d):(?<M>\d\d)(?=[\] ])`) },
  { kind: 'dated', head: head(String.raw`(?<K>@?4000000[\da-fA-F]{17})\b`) },
  { kind: 'epoch', head: head(String.raw`(?<![\w.])(?<epoch>${EPOCH})(?!\w)`) },
];
