// A `sh` on the far side of the user's own ssh, which takes one command after another on its stdin.
import { randomBytes } from 'node:crypto';
import { Failure } from '../../../platform/errors';
import { startProcess, type RunningProcess } from '../../../platform/processes';
import { collectEnd, lastWords, refuse } from '../programs/program';
import { Refusal } from '../source';

/** There is no terminal on which to ask for a password. A silent link is given up after 15 s. */
const OPTIONS = [
  ...['BatchMode=yes', 'ConnectTimeout=15', 'ServerAliveInterval=5', 'ServerAliveCountMax=2'],
  ...['ClearAllForwardings=yes', 'RemoteCommand=none'],
];
const SSH_FAILED = 255;
const REFUSED = /permission denied|host key|too many authentication|bad configuration|bad owner/i;

/** Text as one word for that shell. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

export interface Reply {
  status: number;
  /** The output, stderr included, cut wherever the command ran `part`. */
  parts: Buffer[];
}

export class RemoteShell {
  /** Why it has ended, if it has. */
  failure: Error | undefined;
  readonly #running: RunningProcess;
  /** No file has this by chance. */
  readonly #mark = randomBytes(12).toString('hex');
  readonly #end = Buffer.from(`${this.#mark}=`);
  readonly #waiting: { resolve: (reply: Reply) => void; reject: (error: Error) => void }[] = [];
  #received: Buffer[] = [];
  /** The last bytes received, in which the end of a reply may have begun. */
  #recent: Buffer = Buffer.alloc(0);

  /** @param args ssh's own, ending in the destination. */
  constructor(args: string[]) {
    const options = OPTIONS.flatMap((option) => ['-o', option]);
    const argv = ['ssh', '-T', ...args.slice(0, -1), ...options, ...args.slice(-1), 'sh'];
    const { child, status } = (this.#running = startProcess(argv));
    const errors = collectEnd(child.stderr!);
    child.stdin!.on('error', () => undefined);
    child.stdout!.on('data', (chunk: Buffer) => this.#receive(chunk));
    status
      .catch(refuse)
      .then((code) => {
        const words = lastWords(errors()).replace(/^ssh: /, '') || 'the connection was closed';
        throw REFUSED.test(words) ? new Refusal(words, SSH_FAILED) : new Failure(words, code || 1);
      })
      .catch((error: unknown) => {
        this.failure = error as Error;
        for (const { reject } of this.#waiting.splice(0)) reject(this.failure);
      });
    // What a login script prints belongs to this reply.
    this.#send(`LC_ALL=C; export LC_ALL; part() { printf ${this.#mark}-; }`).catch(() => undefined);
  }

  /** Runs a command in a subshell, after those that were sent before it. */
  run(command: string): Promise<Reply> {
    return this.#send(`(${command}\n) </dev/null 2>&1`);
  }

  close(): Promise<void> {
    this.#running.child.stdin!.end();
    return this.#running.stop();
  }

  #send(command: string): Promise<Reply> {
    if (this.failure) return Promise.reject(this.failure);
    this.#running.child.stdin!.write(`${command}; printf '${this.#mark}=%03d' $?\n`);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #receive(chunk: Buffer): void {
    const length = this.#end.length + 3;
    const window = Buffer.concat([this.#recent, chunk]);
    this.#received.push(chunk);
    const at = window.indexOf(this.#end);
    if (at < 0 || at + length > window.length) {
      this.#recent = window.subarray(-length);
      return;
    }
    const all = Buffer.concat(this.#received);
    const end = all.length - window.length + at;
    [this.#received, this.#recent] = [[], Buffer.alloc(0)];
    const status = Number(all.toString('latin1', end + length - 3, end + length));
    this.#waiting.shift()?.resolve({ status, parts: this.#split(all.subarray(0, end)) });
    if (end + length < all.length) this.#receive(all.subarray(end + length));
  }

  #split(output: Buffer): Buffer[] {
    const separator = `${this.#mark}-`;
    const parts: Buffer[] = [];
    let from = 0;
    for (let at; (at = output.indexOf(separator, from)) >= 0; from = at + separator.length)
      parts.push(output.subarray(from, at));
    return [...parts, output.subarray(from)];
  }
}
