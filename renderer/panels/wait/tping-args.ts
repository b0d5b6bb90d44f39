import type { SavedTarget } from '../../../app/contract/wait';

/** The arguments with which the command line waits in the same way. */
export function tpingArgs({ target, options }: SavedTarget): string[] {
  const web = /^https?:/i.test(target);
  const valued = Object.entries({
    '--retry-delay': options.retryDelay,
    '--conn-timeout': options.connTimeout,
    '--timeout': options.timeout,
    '--expect': options.expect,
    '--status': web ? options.status : '',
  });
  return [
    'tping',
    target,
    ...(options.goal === 'up' ? [] : [`--${options.goal}`]),
    ...valued.filter(([, value]) => value).flat(),
    ...(/^(https?|rediss|valkeys):/i.test(target) && options.insecure ? ['--insecure'] : []),
    ...(options.notify ? ['--notify'] : []),
  ];
}
