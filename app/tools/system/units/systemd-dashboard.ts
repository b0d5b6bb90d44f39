import { Option, type Command } from 'commander';
import { describeError, Failure } from '../../../platform/errors';
import { addExamples, repeatable } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { readText } from '../../../platform/text/decode';
import { compileRegex } from '../../../platform/text/regex';
import { nameMatcher } from '../../../platform/text/regex-guard';
import { printLines } from '../print-lines';
import { dumpUnits, lastingUnits, listContainers } from './dashboard';
import { parseDump, type DumpedUnit } from './dump';

const MAX_DUMP_BYTES = 256 * 2 ** 20;
const HOST = '_host/';

interface Options {
  file?: string;
  exclude?: string[];
  unit?: string;
  machines?: boolean;
}

/** The units of each system, under what their names start with. */
async function readSystems({ file, machines }: Options): Promise<Map<string, DumpedUnit[]>> {
  const saved = file === undefined ? undefined : await readText(file, MAX_DUMP_BYTES);
  const host = saved
    ? parseDump(saved.text, file === '-' ? 'stdin' : (file ?? ''))
    : await dumpUnits();
  const systems = new Map([[machines ? HOST : '', host]]);
  for (const name of machines ? await listContainers() : []) {
    try {
      systems.set(`${name}/`, await dumpUnits(name));
    } catch (error) {
      warn(`${name}: ${describeError(error)}`);
      process.exitCode = 1;
    }
  }
  return systems;
}

function findUnit(systems: Map<string, DumpedUnit[]>, asked: string): DumpedUnit {
  for (const wanted of [asked, `${asked}.service`]) {
    for (const [prefix, units] of systems) {
      const full = prefix === HOST && !wanted.includes('/') ? HOST + wanted : wanted;
      const unit = units.find(({ id, name }) => prefix + id === full || prefix + name === full);
      if (unit) return unit;
    }
  }
  throw new Failure(`systemd has not loaded a unit named ${asked}`);
}

async function dashboard(options: Options): Promise<void> {
  const excluded = nameMatcher(
    options.exclude?.map((pattern) => compileRegex(pattern)) ?? [],
    warn,
  );
  const systems = await readSystems(options);
  if (options.unit !== undefined) {
    return print(`${findUnit(systems, options.unit).lines.join('\n')}\n`);
  }
  const names = [...systems]
    .flatMap(([prefix, units]) => lastingUnits(units).map(({ name }) => prefix + name))
    .filter((name) => excluded(name) === false);
  return printLines(names.sort());
}

export function define(command: Command): void {
  command
    .option('-f, --file <DUMP>', 'what systemd-analyze dump printed, or - for stdin')
    .option('-x, --exclude <REGEX>', 'leave out the names that match', repeatable)
    .option('-u, --unit <UNIT>', "print one unit's properties instead; .service may be left off")
    .addOption(
      new Option('-m, --machines', 'add containers, as NAME/unit; the host is _host/').conflicts(
        'file',
      ),
    )
    .addHelpText(
      'after',
      '\nUnits that start on demand, or come and go by themselves, are left out.',
    )
    .action(dashboard);
  addExamples(command, [
    ['systemd-dashboard > units.txt', 'Save the list while all is well'],
    ['systemd-dashboard | diff units.txt -', 'See what has died or appeared since'],
    ['systemd-dashboard -u nginx', 'All that systemd knows of one unit'],
  ]);
}
