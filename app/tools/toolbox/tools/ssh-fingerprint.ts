import type { Block } from '../../../contract/small-tools/report';
import { describeError, Failure } from '../../../platform/errors';
import { resolveUserPath } from '../../../platform/places';
import { parseEndpoint } from '../hosts';
import { MIB, readInput, textOf } from '../sources';
import { parseKeyFile, parseSection } from '../ssh/private-key';
import { blobOfPem, describeKey, type PublicKey } from '../ssh/public-key';
import { scanHost } from '../ssh/scan';
import { asLines, visible, type Outcome, type ToolContext, type ValuesOf } from '../tool';

type NamedKey = PublicKey & { comment: string };

const KNOWN_HOSTS = '~/.ssh/known_hosts';
/** A key between BEGIN and END lines, or else one line. */
const ENTRY = /^[ \t]*-{4,5} ?BEGIN [^]*?(?:-{4,5} ?END [^\n]*|(?![^]))|^.+/gm;
/** What comes before the key is the options of authorized_keys, or the hosts of known_hosts. */
const KEY_LINE = /(?:^|\s)(?:sk-|ssh-|ecdsa-)[\w@.-]+\s+(AAAA[\w+/]*=*)(?:\s(.*))?$/;

function named(blob: Buffer, comment: string | undefined): NamedKey {
  return { ...describeKey(blob), comment: visible(comment?.trim() || 'no comment') };
}

/** The form of RFC 4716, which PuTTY and `ssh-keygen -e` write. */
function fromSsh2(block: string): NamedKey {
  const lines = block.replaceAll('\\\n', '').split('\n');
  const body = lines.filter((line) => !/:|^\s*----/.test(line)).join('');
  return named(Buffer.from(body, 'base64'), /^Comment: *"?(.*?)"?$/im.exec(lines.join('\n'))?.[1]);
}

function parseEntry(entry: string): NamedKey {
  if (entry.startsWith('-----BEGIN OPENSSH')) {
    const { cipher, publicBlob, section } = parseKeyFile(entry);
    return named(publicBlob, cipher === 'none' ? parseSection(section)?.comment : undefined);
  }
  if (entry.startsWith('---- BEGIN SSH2')) return fromSsh2(entry);
  if (entry.startsWith('-----BEGIN'))
    return named(blobOfPem(entry.replace(/^[ \t]+/gm, '')), undefined);
  const match = KEY_LINE.exec(entry);
  if (!match) throw new Failure('not a key');
  return named(Buffer.from(match[1] ?? '', 'base64'), match[2] ?? entry.slice(0, match.index));
}

/** One bad line does not hide the other keys. Problems name the line, never its content. */
function parseKeys(content: string): { keys: NamedKey[]; problems: string[] } {
  const text = content.replace(/\r\n?/g, '\n');
  const keys: NamedKey[] = [];
  const problems: string[] = [];
  let [line, counted] = [1, 0];
  for (const { 0: found, index } of text.matchAll(ENTRY)) {
    line += text.slice(counted, index).split('\n').length - 1;
    counted = index;
    const entry = found.trim();
    if (entry === '' || entry.startsWith('#')) continue;
    try {
      keys.push(parseEntry(entry));
    } catch (error) {
      problems.push(`line ${line}: ${describeError(error)}`);
    }
  }
  return { keys, problems };
}

function factsOf({ type, bits, comment, md5, sha256 }: NamedKey): Block {
  const facts = [
    { label: 'SHA256', value: sha256 },
    { label: 'MD5', value: md5 },
  ];
  return { kind: 'facts', title: `${type} ${bits} · ${comment}`, facts };
}

async function keyText(
  { source, port, types, timeout }: ValuesOf<'ssh-fingerprint'>,
  { signal }: ToolContext,
) {
  if ('host' in source) {
    return {
      name: source.host,
      text: await scanHost(parseEndpoint(source.host, port), { types, timeout, signal }),
    };
  }
  const input = await readInput(source, 8 * MIB);
  return { name: input.name, text: await textOf(input) };
}

/** Goes by the keys and not by the host's name, so hashed lines and other names are found too. */
async function findInKnownHosts(keys: NamedKey[], name: string): Promise<Outcome> {
  const path = resolveUserPath(KNOWN_HOSTS);
  const text = await textOf(await readInput({ paths: [path] }, 8 * MIB));
  const wanted = new Set(keys.map(({ sha256 }) => sha256));
  const lines = text
    .split(/\r?\n/)
    .filter((line) => parseKeys(line).keys.some(({ sha256 }) => wanted.has(sha256)))
    .map(visible);
  if (lines.length === 0) throw new Failure(`${path} holds no key of ${name}`);
  return { output: asLines(lines), data: lines };
}

export async function run(
  values: ValuesOf<'ssh-fingerprint'>,
  context: ToolContext,
): Promise<Outcome> {
  const { name, text } = await keyText(values, context);
  const { keys, problems } = parseKeys(text);
  if (keys.length === 0) throw new Failure(`${name}: ${problems[0] ?? 'no key is in it'}`);
  if (values.check) return findInKnownHosts(keys, name);
  const lines = keys.flatMap(({ bits, md5, sha256, comment, type }) =>
    [md5, sha256].map((fingerprint) => `${bits} ${fingerprint} ${comment} (${type})`),
  );
  return {
    output: asLines(lines),
    data: keys,
    gist: keys.map(({ type, sha256 }) => `${type} ${sha256}`).join(' · '),
    view: () => keys.map(factsOf),
    notes: problems.map((problem) => `${name}: ${problem}`),
  };
}
