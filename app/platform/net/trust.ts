// Which certificate authorities are trusted. Node alone knows only its own list, and in the
// packaged app it does not read NODE_EXTRA_CA_CERTS.
import { once } from 'node:events';
import fs from 'node:fs/promises';
import type net from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { unlessMissing } from '../errors';
import { configDir } from '../places';
import { isAddress } from './address';
import { closeOnAbort } from './connect';

/** Debian and Arch; Fedora; SUSE; Alpine, macOS and the BSDs. */
const SYSTEM_BUNDLES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
/** Electron removes the first from the environment, so the packaged command copies it to the second. */
const VARIABLES = ['NODE_EXTRA_CA_CERTS', 'SYSDECK_CA_CERTS', 'SSL_CERT_FILE'];
const PEM = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

const asPem = (der: Buffer) =>
  `-----BEGIN CERTIFICATE-----\n${der.toString('base64').replace(/.{1,64}/g, '$&\n')}-----END CERTIFICATE-----`;

/** PEM, or one certificate in DER as Windows exports it. */
async function certificatesIn(file: string): Promise<string[]> {
  const bytes = await unlessMissing(fs.readFile(file));
  if (bytes?.[0] === 0x30 && bytes[1] === 0x82) return [asPem(bytes)];
  // Without its NULs, UTF-16 reads as ASCII.
  return (
    bytes
      ?.toString('latin1')
      .replace(/[\0\r]/g, '')
      .match(PEM) ?? []
  );
}

async function systemCertificates(): Promise<string[]> {
  // Node 22.15 and later read the macOS keychain and the Windows store.
  const { getCACertificates } = tls as { getCACertificates?: (type: 'system') => string[] };
  const bundles = SYSTEM_BUNDLES.map((file) => certificatesIn(file).catch(() => []));
  return [...(getCACertificates?.('system') ?? []), ...(await Promise.all(bundles)).flat()];
}

let system: Promise<string[]> | undefined;
/** Making a context parses some hundred certificates, so it is kept until the user's own change. */
let cached: { own: string; context: tls.SecureContext } | undefined;

export async function trustedAuthorities(): Promise<tls.SecureContext> {
  const named = VARIABLES.flatMap((name) => process.env[name] || []);
  const files = [...named, path.join(configDir(), 'ca.pem')];
  const own = (await Promise.all(files.map(certificatesIn))).flat();
  const known = await (system ??= systemCertificates());
  if (cached?.own !== own.join()) {
    const ca = [...new Set([...tls.rootCertificates, ...known, ...own])];
    cached = { own: own.join(), context: tls.createSecureContext({ ca }) };
  }
  return cached.context;
}

/** Starts TLS on an open connection. It lasts until `signal` aborts. */
export async function secure(
  socket: net.Socket,
  { host, insecure }: { host: string; insecure?: boolean },
  signal: AbortSignal,
): Promise<tls.TLSSocket> {
  const secureContext = insecure ? undefined : await trustedAuthorities();
  signal.throwIfAborted();
  if (socket.destroyed) throw Object.assign(new Error('connection reset'), { code: 'ECONNRESET' });
  const servername = isAddress(host) ? undefined : host;
  const options = { socket, host, servername, secureContext, rejectUnauthorized: !insecure };
  const secured = closeOnAbort(tls.connect(options), signal);
  await once(secured, 'secureConnect', { signal });
  return secured;
}
