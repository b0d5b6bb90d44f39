import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  describeProblem,
  hostsLayout,
  recipe as recipeSchema,
  type HostsLayout,
  type Recipe,
  type Source,
} from '../../contract/templates';
import { describeError, Failure, UsageError } from '../../platform/errors';
import { addExamples, interruptSignal, repeatable } from '../../platform/terminal/command';
import { print, warn } from '../../platform/terminal/output';
import { encodingDoubt, readExactText } from './exact-text';
import { MAX_INPUT_BYTES, stampOf, untilChanged, type Stamps } from './inputs';
import {
  RenderFailure,
  renderText,
  renderToFile,
  startRenderer,
  type Renderer,
  type Rendering,
} from './renderer';

interface Options {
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
}

/** As in fgtk, a leading `-` leaves a layout out and a `+` means nothing. */
function layouts(text: string): HostsLayout[] {
  const words = text.split(/[\s,]+/).filter(Boolean);
  const names = hostsLayout.array().safeParse(words.map((word) => word.replace(/^[+-]/, '')));
  if (!names.success)
    throw new InvalidArgumentError(`Pick from ${hostsLayout.options.join(', ')}.`);
  return names.data.filter((name) => !words.includes(`-${name}`));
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
  return recipeSchema.parse({
    ...options,
    template: await sourceFor(options.file),
    values: await Promise.all((options.confFile ?? []).map(sourceFor)),
    confDirs: options.confDir,
    includeDirs: options.includeDir,
    lineStatementPrefix: options.lsPrefix,
    lineCommentPrefix: options.lcPrefix,
    hostsLayouts: options.hostsOpts,
  });
}

function report({ warnings, read }: Rendering, { debug }: Options): void {
  if (debug) for (const file of Object.keys(read)) warn(`looked at ${file}`);
  for (const { message, place } of warnings) {
    warn(describeProblem({ message: `warning: ${message}`, place }));
  }
}

/** Renders, prints or writes, and gives the files that were read. */
async function runOnce(renderer: Renderer, recipe: Recipe, options: Options, signal: AbortSignal) {
  const { out, diff, check, validate } = options;
  if (out === '-') {
    const rendering = await renderText(renderer, recipe, signal);
    report(rendering, options);
    await print(rendering.text);
    return rendering.read;
  }
  const dryRun = diff ?? check;
  const result = await renderToFile(renderer, recipe, out, { validate, signal, dryRun });
  report(result, options);
  if (diff) {
    const { diffLines, formatDiff } = await import('../../platform/text/diff');
    const hunks = diffLines(result.before?.toString() ?? '', result.text);
    await print(formatDiff(hunks, out, `${out} (rendered)`));
  }
  if (result.changed && check) throw new Failure(`${out} would change`);
  if (result.changed && !dryRun && options.watch) warn(`wrote ${out}`);
  return result.read;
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

async function resolveConf(options: Options): Promise<void> {
  checkUsage(options);
  const renderer = startRenderer();
  try {
    renderer.warm();
    const recipe = await recipeFor(options);
    await (options.watch ? watch : runOnce)(renderer, recipe, options, interruptSignal());
  } finally {
    await renderer.dispose();
  }
}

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
    .option('--top-level', 'make the keys of conf variables too, as in Ansible')
    .option('--trim-blocks', 'drop the first newline after a {% tag %}, as in Ansible')
    .option('--lstrip-blocks', 'drop the indentation before a {% tag %}')
    .option('--ls-prefix <PREFIX>', 'starts a line statement; empty for none', '%%')
    .option('--lc-prefix <PREFIX>', 'starts a line comment; empty for none', '%%%')
    .option('--hosts-file <FILE>', "the source of hosts (default: the system's)")
    .option(
      '--hosts-opts <LIST>',
      `layouts of hosts: ${hostsLayout.options.join(', ')} (default: fwd, fwd-rev1, rev-deep)`,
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
    ['resolve-conf -f role.j2 -c vars.yml --top-level --trim-blocks', 'Render an Ansible template'],
  ]);
}
