// XML logs are cut into their records first, and each is parsed alone: many have no root element,
// and one damaged record then costs no other.
import type { SaxesParser } from 'saxes';
import { eventRecord } from '../../../source/events/event-record';
import { childOf, type Element } from '../../../source/events/element';
import type { LogRecord } from '../../../source/source';
import { lineCount, type RecordFormat } from '../format';

/** A longer record is given out as text. */
const MAX_CHARACTERS = 16 * 2 ** 20;

function elementOf(parser: SaxesParser, xml: string): Element | undefined {
  const root: Element = { name: '', attributes: {}, children: [], text: '' };
  const open = [root];
  const addText = (text: string) => (open.at(-1)!.text += text);
  parser.on('opentag', ({ name, attributes }) => {
    const element = {
      ...root,
      name,
      attributes: attributes as Record<string, string>,
      children: [],
      text: '',
    };
    open.at(-1)!.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.length > 1 && open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  // Windows writes control characters as they are, which XML forbids.
  parser.on('error', () => undefined);
  parser.write(xml).close();
  return root.children[0];
}

function parserOf(
  tag: string,
  read: (element: Element, xml: string) => LogRecord,
): RecordFormat['parser'] {
  const [opening, closing] = [new RegExp(`<${tag}[\\s>]`, 'g'), `</${tag}>`];
  const openingFrom = (text: string, at: number) => {
    opening.lastIndex = at;
    return opening.exec(text)?.index ?? Infinity;
  };
  return async ({ firstLine, keepsOriginals }) => {
    const parser = new (await import('saxes')).SaxesParser();
    let [held, line] = ['', firstLine];
    let notice: string | undefined;
    function take(text: string, final: boolean): LogRecord[] {
      const records: LogRecord[] = [];
      let at = 0;
      const passTo = (to: number) => {
        const passed = text.slice(at, (at = to));
        line += lineCount(passed) - 1;
        return passed;
      };
      for (let start = openingFrom(text, 0), next; start < Infinity; start = next) {
        passTo(start);
        next = openingFrom(text, start + 1);
        const length = text.slice(start, next).indexOf(closing);
        if (length < 0 && next === Infinity && !final && text.length - at < MAX_CHARACTERS) {
          held = text.slice(at);
          return records;
        }
        const first = line;
        const xml = passTo(
          length < 0 ? Math.min(next, text.length) : start + length + closing.length,
        );
        const element = length < 0 ? undefined : elementOf(parser, xml);
        if (!element) notice ??= `the record at line ${first} is cut short, or longer than 16 MiB`;
        const record = element ? read(element, xml) : { text: xml.trimEnd() };
        const differs = keepsOriginals && record.text !== xml;
        records.push({ ...record, line: first, original: differs ? xml : undefined });
      }
      // A tag may be cut at a line end.
      const lastTag = text.lastIndexOf('<');
      passTo(lastTag >= at && text.length - lastTag <= tag.length + 1 ? lastTag : text.length);
      held = text.slice(at);
      return records;
    }
    return {
      push: (text) => take(held + text, false),
      flush: (final) => (final ? take(held, true) : []),
      get held() {
        return held;
      },
      get notice() {
        return notice;
      },
    };
  };
}

/** Windows events, as Event Viewer, `wevtutil qe` and `evtxexport` write them. */
export const eventXml: RecordFormat = {
  id: 'event-xml',
  name: 'Event XML',
  unlined: true,
  spansLines: true,
  recognises: (_, head) =>
    /^(?:(?!.*\d:\d\d)[^<\n]*\n){0,4}\s*(?:<[^>]*>\s*){0,4}<Event(?:\s[^>]*)?>\s*<System>/.test(
      head,
    ),
  parser: parserOf('Event', eventRecord),
};

/** What java.util.logging's XMLFormatter writes. */
export const javaXml: RecordFormat = {
  id: 'java-xml',
  name: 'java.util.logging XML',
  unlined: true,
  spansLines: true,
  recognises: (_, head) =>
    /^\s*(?:<[^>]*>\s*){0,3}<record>\s*<date>[^<]*<\/date>\s*<millis>/.test(head),
  parser: parserOf('record', (record, text) => {
    const leaves = record.children.filter(({ children }) => children.length === 0);
    const {
      millis,
      nanos = '0',
      level,
      message,
      ...fields
    } = Object.fromEntries(leaves.map(({ name, text }) => [name, text]));
    const thrown = childOf(childOf(record, 'exception'), 'message')?.text;
    const time = Number(millis) * 1000 + Math.floor(Number(nanos) / 1000);
    return {
      text,
      message: [message, thrown].filter(Boolean).join('\n'),
      ...(Number.isSafeInteger(time) && { time, nanos: Number(nanos) % 1000 }),
      level,
      fields,
    };
  }),
};
