// A stand-in for `kubectl get pods` and `kubectl logs`, by their documented flags. The cluster is a
// folder: pods.json, and a file of stamped lines for each container. While a file named `down`
// exists, the server is out of reach.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';

const at = (name) => path.join(process.env.CLUSTER, name);
const text = { type: 'string' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ...{
      namespace: text,
      selector: text,
      output: text,
      container: text,
      tail: text,
      'since-time': text,
    },
    ...{ timestamps: { type: 'boolean' }, follow: { type: 'boolean' } },
  },
});

function fail(message) {
  fs.writeSync(2, `${message}\n`);
  process.exit(1);
}

if (fs.existsSync(at('down'))) fail('Unable to connect to the server: connection refused');
const pods = JSON.parse(fs.readFileSync(at('pods.json'), 'utf8')).filter(
  ({ metadata }) => metadata.namespace === (values.namespace ?? 'default'),
);
const named = (name) =>
  pods.find(({ metadata }) => metadata.name === name) ??
  fail(`Error from server (NotFound): pods "${name}" not found`);

const [verb, first, second] = positionals;
if (verb === 'get' && first === 'pods') {
  const [label, value] = values.selector?.split('=') ?? [];
  const items = pods.filter(({ metadata }) => !label || metadata.labels[label] === value);
  console.log(JSON.stringify(second ? named(second) : { kind: 'List', items }));
} else if (verb === 'get') {
  console.log(
    JSON.stringify({ spec: { selector: { matchLabels: { app: first.split('/')[1] } } } }),
  );
} else {
  const file = at(`${named(first).metadata.name}.${values.container}`);
  const since = Date.parse(values['since-time'] ?? '1970-01-01');
  const linesNow = () =>
    (fs.readFileSync(file, 'utf8').match(/.*\n/g) ?? []).filter(
      (line) => Date.parse(line.split(' ')[0]) >= since,
    );
  let given = values.tail ? Math.max(linesNow().length - Number(values.tail), 0) : 0;
  const give = () => {
    if (fs.existsSync(at('down'))) fail('error: http2: client connection lost');
    const lines = linesNow();
    process.stdout.write(lines.slice(given).join(''));
    given = lines.length;
  };
  give();
  if (values.follow) setInterval(give, 100);
}
