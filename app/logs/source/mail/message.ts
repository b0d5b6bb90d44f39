import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Splitter, type SplitterChunk } from '@zone-eu/mailsplit';
import iconv from 'iconv-lite';
import libmime from 'libmime';
import { Failure } from '../../../platform/errors';
import { native } from '../../../platform/files/name-bytes';

export interface Mail {
  /** Those of `SHOWN` that it has, in that order. */
  headers: [name: string, value: string][];
  body: string;
  /** What is wrong with it, though it could be read. */
  flaw?: string;
}

const SHOWN = ['From', 'To', 'Subject', 'Date', 'Message-Id', 'Reply-To', 'Sender'];
const MAX_BODY_BYTES = 64 * 2 ** 20;
const FIELD_NAME = /^[!-9;-~]+$/;

type Node = Extract<SplitterChunk, { type: 'node' }>;

function isAttached(node: Node | false): boolean {
  return node && (node.disposition === 'attachment' || isAttached(node.parentNode));
}

/** A part with a file's name is an attachment, unless it is the whole message. */
function isText(node: Node): boolean {
  const named = node.filename !== false && !node.root;
  return (node.contentType || 'text/plain').startsWith('text/') && !named && !isAttached(node);
}

function decodeCharset(bytes: Buffer, charset: string): string {
  // Mail that says ASCII and has other bytes is nearly always UTF-8.
  if (/^(?:us-)?ascii$/i.test(charset)) return bytes.toString();
  // As in browsers, Latin-1 stands for the Windows code page that extends it.
  const name = /^(?:iso-8859-1|latin1)$/i.test(charset) ? 'windows-1252' : charset;
  if (iconv.encodingExists(name)) return iconv.decode(bytes, name);
  try {
    return new TextDecoder(name).decode(bytes);
  } catch {
    return bytes.toString();
  }
}

async function textOf(node: Node, chunks: Buffer[]): Promise<string> {
  const bytes = await buffer(node.getDecoder().end(Buffer.concat(chunks)));
  return decodeCharset(bytes, node.charset || 'utf-8')
    .replace(/\r\n?/g, '\n')
    .trim();
}

function headersOf({ headers }: Node): Mail['headers'] {
  const lines = headers ? headers.getList() : [];
  if (!headers || !lines.some(({ key, line }) => FIELD_NAME.test(key) && line.includes(':')))
    throw new Failure('not a mail message: it has no headers');
  return SHOWN.flatMap((name) =>
    headers.get(name).map((line): [string, string] => {
      const value = line.slice(line.indexOf(':') + 1).replace(/\r?\n[ \t]*/g, ' ');
      return [name, libmime.decodeWords(value.trim()).replace(/[\r\n]+/g, ' ')];
    }),
  );
}

/** A message's main headers and one body. Attachments pass without being kept. */
export async function readMail(file: string): Promise<Mail> {
  const texts = new Map<Node, Buffer[]>();
  const nodes: Node[] = [];
  let size = 0;
  const splitter = new Splitter({ ignoreEmbedded: true });
  await pipeline(createReadStream(native(file)), splitter, async (chunks) => {
    for await (const chunk of chunks as AsyncIterable<SplitterChunk>) {
      if (chunk.type === 'node') {
        nodes.push(chunk);
        if (isText(chunk)) texts.set(chunk, []);
      } else if (texts.has(chunk.node)) {
        if ((size += chunk.value.length) > MAX_BODY_BYTES)
          throw new Failure('its text is larger than the limit of 64 MiB');
        if (chunk.type === 'body') texts.get(chunk.node)!.push(chunk.value);
      }
    }
  });
  const [root] = nodes;
  if (!root) throw new Failure('not a mail message: it is empty');
  const headers = headersOf(root);
  const isPlain = (node: Node) => Number((node.contentType || 'text/plain') === 'text/plain');
  for (const [node, chunks] of [...texts].sort(([a], [b]) => isPlain(b) - isPlain(a))) {
    const body = await textOf(node, chunks);
    if (body !== '') return { headers, body };
  }
  const partless = root.multipart !== false && nodes.length === 1;
  return { headers, body: '', flaw: partless ? 'its parts cannot be found' : undefined };
}

/** The headers, an empty line and the body. */
export function linesOfMail({ headers, body }: Mail): string[] {
  const lines = body === '' ? [] : body.split('\n');
  return [...headers.map(([name, value]) => `${name}: ${value}`), '', ...lines];
}
