import fs from 'node:fs';
import { SocketAddress } from 'node:net';
import os from 'node:os';
import type { Socket } from '../../../contract/system';
import { ifReadable, type Descriptor } from '../proc';

/** The state, in Linux's socket tables, of a listening TCP socket and of a bound UDP one. */
const LISTENING = { tcp: '0A', udp: '07' };

/** The kernel prints an address as 32-bit words in the machine's byte order. */
function decodeAddress(hex: string): string {
  const bytes = Buffer.from(hex, 'hex');
  if (os.endianness() === 'LE') bytes.swap32();
  if (bytes.length === 4) return bytes.join('.');
  const address = bytes.toString('hex').replace(/.{4}(?!$)/g, '$&:');
  return new SocketAddress({ address, family: 'ipv6' }).address;
}

function decodeEnd(field = ''): { address: string; port: number } {
  const [address = '', port = ''] = field.split(':');
  return { address: decodeAddress(address), port: parseInt(port, 16) };
}

/** The wanted TCP and UDP sockets, by inode, of the network that a process lives in. */
export function readSockets(
  pid: number | 'self',
  wanted: (inode: string, listening: boolean) => boolean,
): Map<string, Socket> {
  const sockets = new Map<string, Socket>();
  for (const protocol of ['tcp', 'udp'] as const) {
    for (const table of [protocol, `${protocol}6`]) {
      const text = ifReadable(() => fs.readFileSync(`/proc/${pid}/net/${table}`, 'utf8')) ?? '';
      for (const line of text.split('\n').slice(1, -1)) {
        const { 1: local, 2: remote, 3: state, 9: inode = '' } = line.trim().split(/\s+/);
        const listening = state === LISTENING[protocol];
        if (!wanted(inode, listening)) continue;
        const peer = listening ? undefined : decodeEnd(remote);
        sockets.set(inode, { protocol, ...decodeEnd(local), peer });
      }
    }
  }
  return sockets;
}

export function socketInodes(descriptors: Descriptor[]): string[] {
  return descriptors.flatMap(({ target }) => /^socket:\[(\d+)\]$/.exec(target)?.[1] ?? []);
}
