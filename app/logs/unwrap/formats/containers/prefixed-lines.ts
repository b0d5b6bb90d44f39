// The output of several containers, each line with the name of its own in front.
import { byLine, mostly, type RecordFormat } from '../format';
import { outputLine } from './stamped-lines';

const CODES = String.raw`(?:\r|\x1b\[[\d;]*[A-Za-z])*`;
/** Compose pads names to one width. */
const SERVICE = new RegExp(
  String.raw`^${CODES}([A-Za-z][\w.-]*)( +)${CODES}\|${CODES}(?: |$)(?:\x1b\[0m)?`,
);
const REPLICA = /[-_]\d+$/;
/** What other logs have before a bar. */
const NOT_A_SERVICE = /^(?:[A-Z]+|[Tt]race|[Dd]ebug|[Ii]nfo|[Ww]arn(?:ing)?|[Ee]rror|[Ff]atal)$/;
/** What Compose says itself. */
const COMPOSE_SAYS = new RegExp(
  String.raw`^${CODES}\s*(?:Attaching to |\S+ exited with code|(?:Container|Network|Volume|Creating|Starting) \S|\[\+\] |✔ )`,
);
const POD = /^\[pod\/([^/\s]+)\/([^/\]\s]+)\] ?/;
/** More names than this do not keep their fields at hand. */
const MAX_NAMES = 1000;

function isServiceLine(line: string): boolean {
  const [, name = '', padding = ''] = SERVICE.exec(line) ?? [];
  return REPLICA.test(name) || (padding.length > 1 && !NOT_A_SERVICE.test(name));
}

function parserOf(
  prefix: RegExp,
  fieldsOf: (names: RegExpExecArray) => Record<string, string>,
): RecordFormat['parser'] {
  return ({ firstLine }) => {
    const writers = new Map<string, { name: string; fields: Record<string, string> }>();
    const push = byLine(firstLine, (text, line, records) => {
      const names = prefix.exec(text);
      if (!names) {
        records.push({ text, line, aside: true });
        return;
      }
      if (writers.size > MAX_NAMES) writers.clear();
      let writer = writers.get(names[0]);
      if (!writer) {
        const fields = fieldsOf(names);
        writers.set(names[0], (writer = { name: Object.values(fields).join('/'), fields }));
      }
      const record = outputLine(text, names[0].length, line, writer.name);
      record.fields = writer.fields;
      record.listsFields = true;
      records.push(record);
    });
    return { push };
  };
}

/** What `docker compose logs` prints, with or without `--timestamps`: `web-1  | LINE`. */
export const compose: RecordFormat = {
  id: 'compose',
  name: 'Compose',
  recognises: (lines) =>
    mostly(
      lines.filter((line) => !COMPOSE_SAYS.test(line)),
      isServiceLine,
    ),
  parser: parserOf(SERVICE, ([, container = '']) => ({
    service: container.replace(REPLICA, ''),
    container,
  })),
};

/** What `kubectl logs --prefix` prints: `[pod/NAME/CONTAINER] LINE`. */
export const podLines: RecordFormat = {
  id: 'kubectl',
  name: 'kubectl prefixes',
  recognises: (lines) => mostly(lines, (line) => POD.test(line)),
  parser: parserOf(POD, ([, pod = '', container = '']) => ({ pod, container })),
};
