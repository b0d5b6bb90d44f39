import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { onTestFinished } from 'vitest';

export const BODY = Buffer.alloc(100_000, 'download ');
export const sumOf = (algorithm = 'sha256') => createHash(algorithm).update(BODY).digest('hex');
export const NO_PROXY = { no_proxy: '127.0.0.1' };

/** Serves BODY on loopback under any name. While `stall` is set, it stops halfway. */
export async function serveDownloads() {
  const served = { url: '', stall: false, ranges: [] };
  const server = http.createServer((request, response) => {
    served.ranges.push(request.headers.range);
    if (request.url === '/gone') return response.writeHead(404).end();
    const from = Number(/\d+/.exec(request.headers.range ?? '0')[0]);
    response.writeHead(from > 0 ? 206 : 200, {
      'content-length': BODY.length - from,
      ...(from > 0 && { 'content-range': `bytes ${from}-${BODY.length - 1}/${BODY.length}` }),
    });
    if (served.stall) response.write(BODY.subarray(0, BODY.length / 2));
    else response.end(BODY.subarray(from));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  served.url = `http://127.0.0.1:${server.address().port}`;
  return served;
}
