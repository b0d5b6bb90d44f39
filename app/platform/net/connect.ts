import { once, setMaxListeners } from 'node:events';
import net from 'node:net';
import { errorCode } from '../errors';
import { isAddress } from './address';
import { Miss } from './miss';

/** Gives every address of a name. */
export type Resolver = (name: string) => Promise<string[]>;

/** A lookup cannot be cancelled and holds one of few threads, so attempts share a slow one. */
export function shared(resolver: Resolver): Resolver {
  const lookups = new Map<string, Promise<string[]>>();
  return (name) => {
    const lookup = lookups.get(name) ?? resolver(name).finally(() => lookups.delete(name));
    lookups.set(name, lookup);
    return lookup;
  };
}

export const lookUp = shared(async (name) => {
  const dns = await import('node:dns/promises');
  return (await dns.lookup(name, { all: true })).map(({ address }) => address);
});

export function addressesOf(
  host: string,
  signal: AbortSignal,
  resolver = lookUp,
): Promise<string[]> {
  if (isAddress(host)) return Promise.resolve([host]);
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(new Miss('no-name', 'name lookup timed out')));
    resolver(host).then(
      (addresses) => resolve([...new Set(addresses)]),
      (error: unknown) => {
        const unknown = errorCode(error) === 'ENOTFOUND';
        reject(new Miss('no-name', unknown ? 'no such name' : 'name lookup failed'));
      },
    );
  });
}

/** Ties a socket's life to `signal`. Its errors reach whoever is reading it at the time. */
export function closeOnAbort<S extends net.Socket>(socket: S, signal: AbortSignal): S {
  signal.addEventListener('abort', () => socket.destroy());
  return socket.on('error', () => undefined);
}

/** Opens a connection that lasts until `signal` aborts. */
export async function connect(to: net.NetConnectOpts, signal: AbortSignal): Promise<net.Socket> {
  signal.throwIfAborted();
  const socket = closeOnAbort(net.connect(to), signal);
  await once(socket, 'connect', { signal });
  // Now and then the system picks the closed port itself as the source, and TCP connects the
  // socket to itself. A reset frees the port at once for the server that is being waited for.
  const { localPort, localAddress, remotePort, remoteAddress } = socket;
  if (localPort && localPort === remotePort && localAddress === remoteAddress) {
    socket.resetAndDestroy();
    throw new Miss('refused', 'connection refused');
  }
  return socket;
}

/** Connects to whichever address of a host answers first. All last until `signal` aborts. */
export async function connectToAny(
  { host, port }: { host: string; port: number },
  signal: AbortSignal,
): Promise<net.Socket> {
  setMaxListeners(0, signal);
  const addresses = await addressesOf(host, signal);
  const attempts = addresses.map((host) => connect({ host, port }, signal));
  const first = await Promise.any(attempts);
  for (const attempt of attempts)
    attempt.then((socket) => socket === first || socket.destroy()).catch(() => undefined);
  return first;
}
