// As much of ClickHouse's HTTP interface as Sysdeck uses, in front of the engine that chdb embeds.
import fs from 'node:fs';
import http from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';

const { Session } = createRequire(path.resolve(process.env.SYSDECK_CHDB, 'index.js'))('chdb');
const session = new Session(path.resolve('data'));

function answer(url, body) {
  const { query, query_id: id, ...settings } = Object.fromEntries(url.searchParams);
  // This one belongs to HTTP, and is no setting.
  delete settings.wait_end_of_query;
  const [, sql, format = 'TabSeparated'] = /^(.*?)(?:\sFORMAT (\w+))?$/s.exec(
    query ?? body.toString(),
  );
  const own = Object.entries(settings).map(([name, value]) => `${name} = '${value}'`);
  const whole = own.length > 0 ? `${sql}\nSETTINGS ${own.join()}` : sql;
  if (!query) return session.query(whole, format);
  // There is no request for input() to read, so it reads a file.
  const file = path.resolve(`${id}.rows`);
  fs.writeFileSync(file, body);
  return session.query(whole.replace('input(', `file('${file}', '${format}', `));
}

http
  .createServer(async (request, response) => {
    try {
      response.end(answer(new URL(request.url, 'http://localhost'), await buffer(request)));
    } catch (error) {
      response.writeHead(500).end(error.message);
    }
  })
  .listen(Number(process.argv[2]), '127.0.0.1');
