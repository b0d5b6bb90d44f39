import os from 'node:os';
import { InvalidArgumentError, type Command } from 'commander';
import { parseAddress, parseNode } from '../../../logs/source/clickhouse/address';
import { UsageError } from '../../../platform/errors';
import { endGroupsWithCommand } from '../../../platform/processes';
import { addExamples, repeatable } from '../../../platform/terminal/command';
import { parseDuration } from '../../../platform/text/duration';
import { addReadingOptions, SettingsByFile, type Flags } from '../cli/options';

interface ShipFlags extends Flags {
  create?: boolean;
  cluster?: string;
  node?: string[];
  retention?: number;
  host?: string;
  timeout: number;
}

function milliseconds(text: string): number {
  const ms = parseDuration(text);
  if (!ms) throw new InvalidArgumentError('Give a duration, such as 30d or 90s.');
  return ms;
}

/** `--node a:8123 b:8123` has left all but its first among the arguments. */
function splitArguments(args: string[], { node = [] }: ShipFlags) {
  const at = args.findIndex((arg) => /^clickhouses?:\/\//.test(arg));
  if (at < 0 || (at > 0 && node.length === 0))
    throw new UsageError('name the table first, as clickhouse://HOST:PORT/DATABASE.TABLE');
  return { nodes: [...node, ...args.slice(0, at)], table: args[at]!, sources: args.slice(at + 1) };
}

async function run(first: string, others: string[], flags: ShipFlags): Promise<void> {
  const { create, cluster, retention, timeout } = flags;
  const { nodes, table, sources } = splitArguments([first, ...others], flags);
  const address = parseAddress(table);
  if (!create && (cluster ?? retention) !== undefined)
    throw new UsageError(`--${cluster === undefined ? 'retention' : 'cluster'} needs --create`);
  if (nodes.length > 0 && cluster === undefined) throw new UsageError('--node needs --cluster');
  const piped = !process.stdin.isTTY;
  if (sources.length === 0 && !create && !piped) throw new UsageError('name a log, or pipe one in');
  endGroupsWithCommand();
  const request = {
    args: sources.length === 0 && piped ? ['-'] : sources,
    // Levels are read only for the outputs that show them.
    flags: { ...flags, json: true },
    settings: new SettingsByFile(flags),
    selection: { terms: [] },
  };
  const creation = create && {
    cluster,
    nodes: nodes.map((node) => parseNode(node, address)),
    retentionSeconds: retention && Math.ceil(retention / 1000),
  };
  const { ship } = await import('./ship');
  await ship(request, {
    address,
    host: flags.host ?? os.hostname(),
    timeoutMs: timeout,
    creation: creation || undefined,
  });
}

export function define(command: Command): void {
  command
    .argument('<TABLE>', 'clickhouse://[USER@]HOST:PORT/DATABASE.TABLE, or clickhouses:// for TLS')
    .argument('[SOURCE...]', 'whatever sysdeck logs reads; - for stdin')
    .optionsGroup('The table:')
    .option('--create', 'make it, unless it exists')
    .option('--cluster <NAME>', 'as a Distributed table over a local one on each server')
    .option('--node <HOST:PORT>', 'each other server of that cluster', repeatable)
    .option(
      '--retention <TIME>',
      'have the server drop entries older than this, such as 30d',
      milliseconds,
    )
    .optionsGroup('Shipping:')
    .option('--host <NAME>', "the host of entries that name none (default: this machine's name)")
    .option(
      '--timeout <TIME>',
      'send again if an insert gets no answer in this time (default: 1m)',
      milliseconds,
    );
  addReadingOptions(command.setOptionValue('timeout', 60_000)).action(run);
  addExamples(command, [
    ['log-ship --create clickhouse://db1:8123/logs.entries /var/log/nginx', 'Store a folder'],
    ['log-ship -F clickhouse://db1:8123/logs.entries journal: docker:shop', 'Keep on storing'],
    [
      'log-ship --create --cluster fleet --node db2:8123 clickhouse://db1:8123/logs.entries',
      'Make a table over two shards',
    ],
  ]);
}
