// Tells from the start of a JSON text where its records are.
import { JsonSplitter, type Shape } from './json-splitter';

const KNOWN: [marks: RegExp, shape: Shape][] = [
  [/^\{\s*"resourceLogs"/, { list: 'logRecords', outer: ['resource', 'scope'] }],
  [/^\{\s*"log"\s*:\s*\{[^]*?"(?:creator|entries)"\s*:[^]*"startedDateTime"/, { list: 'entries' }],
  [/^\{[^[]*"resultType"\s*:\s*"streams"/, { list: 'values', outer: ['stream'] }],
  [/^\{[^[]*"logEvents"\s*:\s*\[/, { list: 'logEvents', outer: ['logGroup', 'logStream'] }],
  [/^\{\s*"Records"\s*:\s*\[\s*(?:\]|\{\s*"eventVersion")/, { list: 'Records' }],
];
const LIST = /"([\w@.-]+)"\s*:\s*\[\s*[{[]/g;
/** Under these keys, a list is taken for the records even where the document has a time itself. */
const USUAL_LIST =
  /^(?:records|events|entries|hits|results|items|value|data|logs|messages|lines)$/i;
const TIMED =
  /"[\w@.-]*(?:time|date|stamp|created|_at|\bts|@t)[\w.-]*"\s*(?::|,\s*"value"\s*:)\s*"?(?:\d{10}|\\?\/Date\(|[^"\n]{0,24}\d:\d\d)/i;
/** A title may stand above a document, but an entry of a plain log may not. */
const TITLE = /^(?:(?:-- .*|(?![\s[{])(?!.*\d:\d\d).*)?\n){0,4}\s*/;

function hasOwnTime(record: string): boolean {
  try {
    const members = Object.entries(JSON.parse(record) as object);
    const flat = members.filter(([, value]) => typeof value !== 'object');
    return TIMED.test(JSON.stringify(Object.fromEntries(flat)));
  } catch {
    return false;
  }
}

/** The key of the list of records in the first object, if that is not a record itself. */
function listIn(json: string): string | undefined {
  const [first, second] = new JsonSplitter({}, 1, false).push(json);
  const document = first?.text ?? json;
  const lists = [...document.matchAll(LIST)].filter(({ index }) => {
    const inside = document.slice(index, document.indexOf(']', index) + 1 || undefined);
    return TIMED.test(inside) || TIMED.test(document.slice(index, index + 2000));
  });
  const usual = lists.find(([, key]) => USUAL_LIST.test(key!));
  const list = usual ?? (second ? undefined : lists[0]);
  if (!list) return undefined;
  const timed = first ? hasOwnTime(document) : TIMED.test(document.slice(0, list.index));
  const sole = !second && usual && !/^\{[^[]*"(?:level|msg|message|severity)"\s*:/.test(document);
  return !timed || sole ? list[1] : undefined;
}

/** Where the records are; nothing for JSON lines, which need no cutting, or for other text. */
export function shapeOf(head: string): Shape | undefined {
  const json = head.replace(TITLE, '');
  const known = KNOWN.find(([marks]) => marks.test(json));
  if (known) return known[1];
  if (!/^(?:\[\s*){0,2}\{\s*"/.test(json) || !TIMED.test(json)) return undefined;
  if (json.startsWith('[')) return {};
  const list = listIn(json);
  if (list !== undefined) return { list };
  const [first] = new JsonSplitter({}, 1, false).push(json);
  const spread = first
    ? first.kind === 'record' && first.text.includes('\n')
    : /^\{\s*\n/.test(json);
  return spread ? {} : undefined;
}

/** Whether some JSON lines hold two records each, as writers that share a file leave them. */
export function hasJoinedRecords(text: string): boolean {
  const joints = /\}[ \t]*\{"[^"\\\n]+":/g;
  for (let joint, tries = 0; tries < 20 && (joint = joints.exec(text)); tries++) {
    const line = text.slice(text.lastIndexOf('\n', joint.index) + 1, joint.index + 1);
    const [first] = new JsonSplitter({}, 1, false).push(line);
    if (first?.kind === 'record') return true;
  }
  return false;
}
