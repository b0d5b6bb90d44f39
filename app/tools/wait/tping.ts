// Start-up time matters here, so what only some options need is loaded when they are given.
import { Option, type Command } from 'commander';
import type { Attempt, WaitOptions } from '../../contract/wait';
import { Failure, UsageError } from '../../platform/errors';
import { isAddress } from '../../platform/net/address';
import { describeTarget, parseTarget, type Target } from '../../platform/net/target';
import { addExamples, repeatable } from '../../platform/terminal/command';
import { warn } from '../../platform/terminal/output';
import { announce } from './announce';
import { describeDelay, GAVE_UP } from './delays';
import { gaveUpNews, reachedNews, stillWaiting } from './news';
import { readPlan, type Plan } from './plan';
import { waitFor } from './wait-for';

interface Options extends Partial<WaitOptions> {
  port?: string[];
  down?: boolean;
  cycle?: boolean;
  ssh?: boolean;
  sshOpts?: string[];
  debug?: boolean;
}

function planFor(target: Target, options: Options): Plan {
  if (options.ssh && target.kind !== 'tcp') throw new UsageError('--ssh needs a host and a port');
  const isRediss = target.kind === 'tcp' && target.server?.protocol === 'rediss';
  if (target.kind !== 'http' && (options.status || (options.insecure && !isRediss))) {
    throw new UsageError('--status and --insecure need an http:// or https:// target');
  }
  const goal = options.down ? 'down' : options.cycle ? 'cycle' : 'up';
  const { plan, problems } = readPlan({ ...options, goal });
  for (const [field, problem] of Object.entries(problems)) {
    throw new UsageError(`--${field.replace(/[A-Z]/, '-$&').toLowerCase()}: ${problem}`);
  }
  return plan;
}

function needsNameServer(target: Target): boolean {
  return target.kind !== 'unix' && target.host !== 'localhost' && !isAddress(target.host);
}

async function waitOrFail(target: Target, plan: Plan, options: Options): Promise<void> {
  const label = describeTarget(target);
  const started = performance.now();
  let last: Attempt | undefined;
  function onAttempt(attempt: Attempt) {
    last = attempt;
    if (options.debug) warn(`${label}: ${attempt.detail} (${attempt.ms.toFixed(1)} ms)`);
  }
  const matcher = plan.expect && (await import('./reply-matcher')).createReplyMatcher();
  const mayHang = plan.timeoutMs > 0 && needsNameServer(target);
  const lookups = mayHang ? (await import('./lookup-process')).startLookups() : undefined;
  const check = { ...plan.check, resolver: lookups?.resolver };
  const reached = await waitFor(target, { ...plan, check }, { matcher, onAttempt }).finally(() => {
    lookups?.stop();
    return matcher?.dispose();
  });
  if (reached) {
    if (options.notify) await announce(reachedNews(label, plan.goal, performance.now() - started));
    return;
  }
  if (options.notify) await announce(gaveUpNews(label, last, plan.timeoutMs));
  const waited = describeDelay(plan.timeoutMs);
  throw new Failure(`gave up on ${label} after ${waited}: ${stillWaiting(last)}`, GAVE_UP);
}

async function tping(text: string, port: string | undefined, options: Options): Promise<void> {
  const ports = [...(port === undefined ? [] : [port]), ...(options.port ?? [])];
  const target = parseTarget(text, ports);
  await waitOrFail(target, planFor(target, options), options);
  if (options.ssh && target.kind === 'tcp') {
    const { runSsh } = await import('./ssh');
    process.exitCode = await runSsh(target, options.sshOpts ?? []);
  }
}

export function define(command: Command): void {
  command
    .argument(
      '<TARGET>',
      '[user@]host[:port], a Unix socket, or a URL: http(s), postgres, mysql, redis, dns',
    )
    .argument('[PORT]', 'a number or a service name (default: 22)')
    .option('-p, --port <PORT>', 'the same as PORT', repeatable)
    .option('-r, --retry-delay <TIME>', 'start a new attempt this often (default: 1)')
    .option('--conn-timeout <TIME>', 'drop an attempt after this long (default: 3)')
    .option('-t, --timeout <TIME>', `give up after this long, with status ${GAVE_UP}`)
    .addOption(new Option('--down', 'wait for it to close instead').conflicts(['cycle', 'ssh']))
    .option('--cycle', 'wait for it to close and then to open again')
    .option('--expect <REGEX>', 'require this in the banner, or in the body of a URL')
    .option('--status <LIST>', 'HTTP statuses that count, such as 200,4xx (default: 200-399)')
    .option('-k, --insecure', 'accept any TLS certificate')
    .option('-s, --ssh', 'then run ssh -p PORT user@host (root by default)')
    .option('-o, --ssh-opts <ARGS>', 'more arguments for ssh; @@@ is the destination', repeatable)
    .option('--notify', 'show a desktop notification at the end')
    .option('-d, --debug', 'describe every attempt on stderr')
    .addHelpText('after', '\nTIME is in seconds, or has units: 500ms, 1h20m.')
    .action(tping);
  addExamples(command, [
    ['tping box && ssh box', 'Log in as soon as a machine is up'],
    ['tping --cycle -s admin@box', 'Sit out a reboot, then log in'],
    [`tping -s box -o '-i key @@@ uptime'`, 'Run a command there'],
    ['tping -t 2m http://localhost:8080/health', 'Give a service two minutes to be ready'],
    ['tping postgres://db && ./migrate', 'Wait until a database has finished starting'],
    ['tping dns://ns1/shop.example.com', 'Wait until a name server knows a name'],
    [`tping mail smtp --expect '^220 '`, 'Wait for a greeting, not just an open port'],
  ]);
}
