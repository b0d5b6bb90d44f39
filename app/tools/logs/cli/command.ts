import { Option, type Command } from 'commander';
import { kindByPrefix } from '../../../logs/source/kinds';
import { UsageError } from '../../../platform/errors';
import { endGroupsWithCommand } from '../../../platform/processes';
import { addExamples, integer, repeatable } from '../../../platform/terminal/command';
import { addReadingOptions, selectionOf, SettingsByFile, type Flags } from './options';

const SOURCES = `
Sources:
  ssh://[USER@]HOST[:PORT]/PATH  a remote file, folder or glob, through your own ssh
  journal:[UNIT]                 the systemd journal
  docker:NAME                    a container or a Compose project, by docker or podman
  k8s:[NAMESPACE/]POD            a pod's containers; or a label selector, such as k8s:app=web
  syslog://ADDRESS:PORT          a receiver on UDP and TCP, with -F
  znc:[HOME][::NETWORK/CHANNEL]  ZNC's IRC logs, daily and archived
  maildir:[FOLDER]               a Maildir, with an entry for each message
  cmd:COMMAND                    a command's output
  clickhouse://HOST:PORT/DB.NAME a table, searched by its server; clickhouses:// for TLS`;

async function run(files: string[], flags: Flags): Promise<void> {
  if (flags.useColors && !flags.colors) throw new UsageError('-c and -n cannot be used together');
  if (files.length === 0 && process.stdin.isTTY) throw new UsageError('name a log, or pipe one in');
  endGroupsWithCommand();
  const settings = new SettingsByFile(flags);
  const request = {
    args: files.length > 0 ? files : ['-'],
    flags,
    settings,
    selection: selectionOf(flags, settings.zone),
  };
  // A table is in strict order as it is.
  const tables = files.filter((file) => kindByPrefix(file)?.table);
  const sorts = flags.sort && tables.length < request.args.length;
  if (flags.sql !== undefined && tables.length > 0)
    await (await import('./server-sql')).printServerSql(request, flags.sql);
  else if (flags.sql !== undefined) await (await import('./sql')).printSql(request, flags.sql);
  else if (flags.stats) await (await import('./stats')).printStats(request);
  else if (flags.count) await (await import('./counted')).printCount(request);
  else if (sorts && !flags.patterns) await (await import('./sorted')).printSorted(request);
  else await (await import('./streamed')).runStreamed(request);
}

export function define(command: Command): void {
  const only = (flags: string, description: string, ...conflicts: string[]) =>
    new Option(flags, description).conflicts(conflicts);
  command.argument('[FILE...]', 'files, folders, globs or the sources below; - or none for stdin');
  addReadingOptions(command)
    .option('--extract <REGEX>', "make fields of a regex's named groups", repeatable)
    .addOption(only('--sort', 'order strictly by time, late lines too', 'follow', 'tsField'))
    .option('-k, --ts-field <N>', 'order lines by their Nth field, as text', integer(0))
    .optionsGroup('Selecting:')
    .option('--grep <REGEX>', 'only entries that match', repeatable)
    .option('--exclude <REGEX>', 'leave out entries that match', repeatable)
    .option('--query <QUERY>', 'only entries that pass a filter, as in the window', repeatable)
    .option('--level <LEVEL>', 'only this level and above, or such as =warn or warn,fatal')
    .option('--since <TIME>', 'from a time, or from so long ago, such as 2h')
    .option('--until <TIME>', 'up to a time')
    .option('--tail <N>', 'only the last N entries', integer(0))
    .optionsGroup('Output:')
    .option('-f, --add-file-prefix', 'start each line with a short name of its file')
    .option('-c, --use-colors', 'a colour for each file (default: on a terminal)')
    .option('-n, --no-colors', 'no colours')
    .addOption(
      only(
        '--highlight',
        'colour addresses, ids, paths and the like; with -c also when piped',
        'json',
        'csv',
        'count',
        'patterns',
        'stats',
        'sql',
      ),
    )
    .option('-s, --color-seed <SEED>', 'another choice of colours')
    .option('-l, --line-buffering', 'write lines as soon as they are read')
    .option('--json', 'a JSON line for each entry, pattern or source')
    .addOption(only('--csv', 'a CSV row for each entry', 'json', 'count', 'patterns', 'stats'))
    .addOption(only('--count', 'print the number of entries', 'follow', 'patterns', 'stats'))
    .addOption(
      only('--patterns', 'print message templates with their counts', 'follow', 'stats', 'tail'),
    )
    .addOption(
      only('--stats', 'print entries, levels and time span for each source', 'follow', 'tail'),
    )
    .addOption(
      only(
        '--sql <QUERY>',
        'run a query on the table logs; also with --csv or --json',
        'follow',
        'tail',
        'count',
        'patterns',
        'stats',
      ),
    )
    .action(run);
  command.addHelpText('after', SOURCES);
  addExamples(command, [
    ['logs -f app.log db.log.gz', 'Two logs as one, each line marked with its file'],
    ['logs -F --tail 20 /var/log/nginx', 'Follow a folder'],
    ['logs -F -f ssh://web1/var/log/syslog docker:shop', 'A remote file and a Compose project'],
    ["logs --query 'status>=500 -/health/' --since 2h access.log", 'Recent server errors'],
    [
      "logs --highlight --extract 'port (?<port>\\d+)' --query 'port<1024' auth.log",
      'A field of your own',
    ],
    ['logs --patterns --level warn *.log', 'What kinds of trouble there are, and how often'],
    ["logs --sql 'SELECT status, count(*) FROM logs GROUP BY 1' access.log", 'How many, by what'],
  ]);
}
