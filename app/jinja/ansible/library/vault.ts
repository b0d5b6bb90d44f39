// Ansible Vault, formats 1.1 and 1.2: AES-256-CTR with an HMAC, and keys by PBKDF2.
import { createCipheriv, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import { fail } from '../../errors';

const HEADER = /^\s*\$ANSIBLE_VAULT;1\.[12];AES256(?:;.*)?\s/;
const BLOCK_BYTES = 16;

export function isVault(text: string): boolean {
  return text.startsWith('$ANSIBLE_VAULT;');
}

function keysFor(password: string, salt: Buffer) {
  const keys = pbkdf2Sync(password, salt, 10_000, 80, 'sha256');
  return {
    // In counter mode, decrypting is encrypting again.
    cipher: (bytes: Buffer) =>
      createCipheriv('aes-256-ctr', keys.subarray(0, 32), keys.subarray(64)).update(bytes),
    sign: (bytes: Buffer) => createHmac('sha256', keys.subarray(32, 64)).update(bytes).digest(),
  };
}

export function openVault(envelope: string, password: string): string {
  const header = HEADER.exec(envelope)?.[0] ?? fail('this is not a vault of format 1.1 or 1.2');
  const inner = Buffer.from(envelope.slice(header.length).replace(/\s/g, ''), 'hex').toString();
  const [salt, signature, secret] = inner.split('\n').map((part) => Buffer.from(part, 'hex'));
  if (!salt || !signature || !secret) fail('the vault is damaged');
  const { cipher, sign } = keysFor(password, salt);
  if (!sign(secret).equals(signature)) fail('the password does not open this vault');
  const padded = cipher(secret);
  return padded.subarray(0, -(padded.at(-1) ?? 0)).toString();
}

export function sealVault(text: string, password: string, id: string, saltText?: string): string {
  const salt = saltText === undefined ? randomBytes(32) : Buffer.from(saltText);
  const { cipher, sign } = keysFor(password, salt);
  const padding = BLOCK_BYTES - (Buffer.byteLength(text) % BLOCK_BYTES);
  const secret = cipher(Buffer.concat([Buffer.from(text), Buffer.alloc(padding, padding)]));
  const inner = [salt, sign(secret), secret].map((part) => part.toString('hex')).join('\n');
  const header = id === '' || id === 'default' ? '1.1;AES256' : `1.2;AES256;${id}`;
  return `$ANSIBLE_VAULT;${header}\n${Buffer.from(inner)
    .toString('hex')
    .replace(/.{1,80}/g, '$&\n')}`;
}
