import fs from 'node:fs/promises';
import type { Block } from '../../../contract/small-tools/report';
import { describeError, Failure, unlessMissing } from '../../../platform/errors';
import { resolveUserPath } from '../../../platform/places';
import { MIB, readInput, textOf } from '../sources';
import { decryptSection } from '../ssh/decrypt';
import {
  formatKeyFile,
  parseKeyFile,
  parseSection,
  publicBlobOf,
  SEED_BYTES,
} from '../ssh/private-key';
import { describeKey } from '../ssh/public-key';
import { formatSeed, parseSeed } from '../ssh/seed';
import { FieldError, type Outcome, type ValuesOf } from '../tool';

const DEFAULT_KEY = '~/.ssh/id_ed25519';
const HOST_KEY = '/etc/ssh/ssh_host_ed25519_key';

function seedOf(text: string, passphrase: string | undefined): Buffer {
  const file = parseKeyFile(text);
  const { type } = describeKey(file.publicBlob);
  if (type !== 'ED25519')
    throw new Failure(`the key is ${type}, and only Ed25519 keys have a seed`);
  const encrypted = file.cipher !== 'none';
  if (encrypted && !passphrase)
    throw new FieldError('passphrase', 'the key is encrypted; give its passphrase', 1);
  const section = parseSection(encrypted ? decryptSection(file, passphrase ?? '') : file.section);
  if (encrypted && !section) throw new FieldError('passphrase', 'it does not open this key', 1);
  const seed = section?.parts[1]?.subarray(0, SEED_BYTES);
  // A backup of a seed that does not give the key back would be worse than none.
  if (seed?.length !== SEED_BYTES || !publicBlobOf(seed).equals(file.publicBlob)) {
    throw new Failure('the key is damaged: its two halves do not match');
  }
  return seed;
}

function publicFacts(seed: Buffer): Block {
  const blob = publicBlobOf(seed);
  const facts = [
    { label: 'Public key', value: `ssh-ed25519 ${blob.toString('base64')}` },
    { label: 'Fingerprint', value: describeKey(blob).sha256 },
  ];
  return { kind: 'facts', facts };
}

/** The key's `.pub` file, for its comment, unless that is missing or belongs to another key. */
async function publicLine(seed: Buffer, keyPath: string | undefined): Promise<string> {
  const key = `ssh-ed25519 ${publicBlobOf(seed).toString('base64')}`;
  const saved = keyPath && (await unlessMissing(fs.readFile(`${keyPath}.pub`, 'utf8')));
  return `${saved?.startsWith(key) ? saved.trim() : key}\n`;
}

function keyFromSeed(typed: string, comment = ''): Outcome {
  const seed = parseSeed(typed);
  const ready = {
    label: 'Private key',
    value: 'Ready to copy or save, without a passphrase',
    tone: 'ok' as const,
  };
  return {
    output: formatKeyFile(seed, comment),
    view: () => [{ kind: 'facts', facts: [ready] }, publicFacts(seed)],
    file: { name: 'id_ed25519', secret: true },
  };
}

export async function run(values: ValuesOf<'ssh-keyparse'>): Promise<Outcome> {
  const { source, passphrase, encoding, comment, system, withPublic } = values;
  if (values.seed !== undefined) return keyFromSeed(values.seed, comment);
  if (comment !== undefined) throw new FieldError('seed', 'is missing');
  if (system && source) throw new FieldError('system', 'cannot go with FILE');
  if (withPublic && encoding === 'raw') throw new FieldError('withPublic', 'cannot go with --raw');
  const usual = system ? HOST_KEY : resolveUserPath(DEFAULT_KEY);
  const input = await readInput(source ?? { paths: [usual] }, MIB);
  const text = await textOf(input);
  try {
    const seed = seedOf(text, passphrase);
    const file = { name: 'seed.txt', secret: true };
    if (encoding === 'raw') return { output: seed, file };
    const written = formatSeed(seed, encoding);
    return {
      output: `${withPublic ? await publicLine(seed, input.path) : ''}${written}\n`,
      view: () => [{ kind: 'phrases', phrases: [written] }, publicFacts(seed)],
      file,
    };
  } catch (error) {
    throw error instanceof FieldError
      ? error
      : new Failure(`${input.name}: ${describeError(error)}`);
  }
}
