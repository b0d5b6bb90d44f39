import net from 'node:net';

/** Node's IPv6 pattern takes milliseconds to compile, so it sees only texts with two colons. */
export function isIPv6(text: string): boolean {
  return text.indexOf(':') !== text.lastIndexOf(':') && net.isIPv6(text);
}

export function isAddress(text: string): boolean {
  return net.isIPv4(text) || isIPv6(text);
}

export function isLoopback(host: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d+){3}|::1)$/i.test(host);
}
