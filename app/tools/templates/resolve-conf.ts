import { InvalidArgumentError, Option, type Command } from 'commander';
import { describeProblem, HOSTS_LAYOUTS, RENDER_DEFAULTS } from '../../contract/template-basics';
import type { Hint, HostsLayout, Recipe, Source } from '../../contract/templates';
import { describeError, Failure, UsageError } from '../../platform/errors';
import { addExamples, interruptSignal, repeatable } from '../../platform/terminal/command';
import { print, warn } from '../../platform/terminal/output';
import { encodingDoubt, readExactText } from './exact-text';
import { MAX_INPUT_BYTES, stampOf, untilChanged, type Stamps } from './inputs';
import { renderQuickly } from './quick-render';
import type { Renderer } from './renderer';
import { RenderFailure, type Rendering } from './rendering';

interface Options extends Partial<Omit<Recipe, 'facts'>> {
  file: string;
  out: string;
  confFile?: string[];
  confDir?: string[];
  includeDir?: string[];
  lsPrefix: string;
  lcPrefix: string;
  hostsOpts?: HostsLayout[];
  diff?: boolean;
  check?: boolean;
  validate?: string;
  watch?: boolean;
  debug?: boolean;
  /** False for `--no-facts`. */
  facts?: string | false;
}

/** As in fgtk, a leading `-` leaves a layout out and a `+` means nothing. */
function layouts(text: string): HostsLayout[] {
  const words = text.split(/[\s,]+/).filter(Boolean);
  const refuse = () => {
    throw new InvalidArgumentError(`Pick from ${HOSTS_LAYOUTS.join(', ')}.`);
  };
  return words
    .map((word) => HOSTS_LAYOUTS.find((name) => name === word.replace(/^[+-]/, '')) ?? refuse())
    .filter((name) => !words.includes(`-${name}`));
}

function setting(text: string, earlier?: string[]): string[] {
  if (!/^[^=]+=/.test(text)) throw new InvalidArgumentError('Give KEY=VALUE.');
  return repeatable(text, earlier);
}

async function sourceFor(file: string): Promise<Source> {
  if (file !== '-') return { name: file, path: file };
  const decoded = await readExactText(file, MAX_INPUT_BYTES);
  const doubt = encodingDoubt('stdin', decoded);
  if (doubt) warn(`warning: ${doubt}`);
  return { name: 'stdin', text: decoded.text };
}

function checkUsage(options: Options): void {
  const needsOut = (['diff', 'check', 'validate'] as const).find((flag) => options[flag]);
  if (needsOut && options.out === '-') throw new UsageError(`--${needsOut} needs -o OUT`);
  if (options.watch && options.file === '-') throw new UsageError('--watch needs -f TEMPLATE');
  if ([options.file, ...(options.confFile ?? [])].filter((file) => file === '-').length > 1) {
    throw new UsageError('only one input can be stdin; give -f TEMPLATE');
  }
}

async function recipeFor(options: Options): Promise<Recipe> {
  return {
    ...RENDER_DEFAULTS,
    ...options,
    template: await sourceFor(options.file),
    values: await Promise.all((options.confFile ?? []).map(sourceFor)),
    target: options.out === '-' ? undefined : options.out,
    set: options.set ?? [],
    confDirs: options.confDir ?? [],
    includeDirs: options.includeDir ?? [],
    lineStatementPrefix: options.lsPrefix,
    lineCommentPrefix: options.lcPrefix,
    hostsLayouts: options.hostsOpts ?? RENDER_DEFAULTS.hostsLayouts,
    facts: options.facts === false ? undefined : options.facts,
    machineFacts: options.facts !== false,
  };
}

function reportHint({ mode, reason, role }: Hint): void {
  const flag = role === undefined ? '--ansible' : `--role ${role}`;
  if (mode === 'ansible')
    warn(`hint: this looks like an Ansible template, as ${reason}; add ${flag}`);
  else warn(`hint: ${reason}; --top-level or --ansible makes it a variable`);
}

function report({ warnings, hint, read }: Rendering, { debug }: Options): void {
  if (debug) for (const file of Object.keys(read)) warn(`looked at ${file}`);
  for (const { message, place } of warnings) {
    warn(describeProblem({ message: `warning: ${message}`, place }));
  }
  if (hint) reportHint(hint);
}

/** Prints a result, or writes it. */
async function deliver(rendering: Rendering, options: Options, signal: AbortSignal): Promise<void> {
  const { out, diff, check, validate } = options;
  if (out === '-') {
    report(rendering, options);
    return print(rendering.text);
  }
  const dryRun = diff ?? check;
  const { writeRendering } = await import('./target');
  const { changed, before } = await writeRendering(rendering, out, { validate, signal, dryRun });
  report(rendering, options);
  if (diff) {
    const { diffLines, formatDiff } = await import('../../platform/text/diff');
    const hunks = diffLines(before?.toString() ?? '', rendering.text);
    await print(formatDiff(hunks, out, `${out} (rendered)`));
  }
  if (changed && check) throw new Failure(`${out} would change`);
  if (changed && !dryRun && options.watch) warn(`wrote ${out}`);
}

/** Renders and delivers, and gives the files that were read. */
async function runOnce(renderer: Renderer, recipe: Recipe, options: Options, signal: AbortSignal) {
  const { renderText } = await import('./renderer');
  const rendering = await renderText(renderer, recipe, signal);
  await deliver(rendering, options, signal);
  return rendering.read;
}

/** The files that a recipe names, to watch if a render is lost before it says what it read. */
async function namedFiles({ template, values, confDirs }: Recipe): Promise<Stamps> {
  const files = [...[template, ...values].flatMap(({ path }) => path ?? []), ...confDirs];
  const stamped = files.map(async (file) => [file, await stampOf(file)] as const);
  return Object.fromEntries(await Promise.all(stamped));
}

async function watch(renderer: Renderer, recipe: Recipe, options: Options, signal: AbortSignal) {
  for (let first = true; ; first = false) {
    const named = await namedFiles(recipe);
    const read = await runOnce(renderer, recipe, options, signal).catch((error: unknown) => {
      signal.throwIfAborted();
      warn(describeError(error));
      return error instanceof RenderFailure ? error.read : {};
    });
    if (first) warn(`watching ${options.file} and what it reads`);
    await untilChanged({ ...named, ...read }, signal);
  }
}

async function listTemplates(role: string): Promise<void> {
  const { listRole } = await import('./ansible/role-contents');
  await print((await listRole(role)).templates.map(({ name }) => `${name}\n`).join(''));
}

async function resolveConf(options: Options, command: Command): Promise<void> {
  if (options.role !== undefined && command.getOptionValueSource('file') === 'default') {
    if (options.out !== '-')
      throw new UsageError('-o needs -f TEMPLATE; --role alone lists the templates');
    return listTemplates(options.role);
  }
  checkUsage(options);
  const recipe = await recipeFor(options);
  const rendering = options.watch ? undefined : await renderQuickly(recipe);
  if (rendering) return deliver(rendering, options, interruptSignal());
  const renderer = (await import('./renderer')).startRenderer();
  try {
    await (options.watch ? watch : runOnce)(renderer, recipe, options, interruptSignal());
  } catch (error) {
    if (error instanceof RenderFailure && error.hint) reportHint(error.hint);
    throw error;
  } finally {
    await renderer.dispose();
  }
}

const ansibleOption = (flags: string, description: string) =>
  new Option(flags, description).implies({ ansible: true });

export function define(command: Command): void {
  command
    .option('-f, --file <TEMPLATE>', 'the template; - is stdin', '-')
    .option('-o, --out <OUT>', 'the file to write, if the result differs; - is stdout', '-')
    .option(
      '-c, --conf-file <FILE>',
      'YAML, JSON, TOML, INI or .env values for conf; later files win',
      repeatable,
    )
    .option('--conf-dir <DIR>', 'files of values, in name order, after -c', repeatable)
    .option('--set <KEY=VALUE>', 'set conf.KEY last; dots in KEY go deeper', setting)
    .option('--include-dir <DIR>', 'one more folder for include, import and extends', repeatable)
    .option('--strict', 'fail on an undefined value, instead of warning')
    .option('--diff', 'print how OUT would change, and write nothing')
    .addOption(
      new Option('--check', 'exit 1 if OUT would change, and write nothing').conflicts('watch'),
    )
    .option('--validate <COMMAND>', 'must pass on the new file (%s) before it replaces OUT')
    .option('--watch', 'render again whenever a file that was read changes')
    .addOption(
      new Option('--ansible', 'render as Ansible does; the values are its variables').conflicts([
        'lsPrefix',
        'lcPrefix',
        'hostsFile',
        'hostsOpts',
      ]),
    )
    .addOption(
      ansibleOption(
        '--role <DIR>',
        "load a role's defaults and vars; without -f, list its templates",
      ),
    )
    .addOption(
      ansibleOption(
        '-i, --inventory <PATH>',
        'a file or folder of hosts, with its group_vars and host_vars',
      ),
    )
    .addOption(
      ansibleOption('--host <NAME>', "the host to render for (default: the inventory's first)"),
    )
    .addOption(
      ansibleOption(
        '--facts <PATH>',
        "a JSON file of facts, or a folder with one a host (default: this machine's)",
      ),
    )
    .addOption(ansibleOption('--no-facts', 'leave the facts undefined'))
    .addOption(ansibleOption('--vault-password-file <FILE>', 'opens vaults'))
    .option('--top-level', 'make the keys of conf variables too')
    .option('--trim-blocks', 'drop the first newline after a {% tag %}')
    .option('--lstrip-blocks', 'drop the indentation before a {% tag %}')
    .option(
      '--ls-prefix <PREFIX>',
      'starts a line statement; empty for none',
      RENDER_DEFAULTS.lineStatementPrefix,
    )
    .option(
      '--lc-prefix <PREFIX>',
      'starts a line comment; empty for none',
      RENDER_DEFAULTS.lineCommentPrefix,
    )
    .option('--hosts-file <FILE>', "the source of hosts (default: the system's)")
    .option(
      '--hosts-opts <LIST>',
      `layouts of hosts: ${HOSTS_LAYOUTS.join(', ')} (default: fwd, fwd-rev1, rev-deep)`,
      layouts,
    )
    .option('-d, --debug', 'list the files that were looked at')
    .action(resolveConf);
  addExamples(command, [
    ['resolve-conf -f site.conf.j2 -c base.yaml -c prod.yaml', 'Print a config'],
    [
      "resolve-conf -f fw.j2 -o fw.nft --validate 'nft -c -f %s'",
      'Replace a file only if it is sound',
    ],
    ['resolve-conf -f site.conf.j2 -c prod.yaml -o site.conf --diff', 'See what would change'],
    ['resolve-conf --ansible -f app.conf.j2 -c vars.yml', 'Render an Ansible template'],
    [
      'resolve-conf --role roles/web -f site.conf.j2 -i hosts.ini --host web1',
      "Render a role's template for one host",
    ],
  ]);
}
