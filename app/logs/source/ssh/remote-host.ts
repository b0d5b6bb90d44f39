// Files on another machine, by `stat`, `dd`, `find` and `wc`, as GNU, BusyBox and the BSDs have them.
import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { Failure } from '../../../platform/errors';
import { MAX_DEPTH, MAX_FILES } from '../file/expand';
import { isRotatedName, newestFirst } from '../file/rotated-names';
import { lastWords } from '../programs/program';
import { Refusal } from '../source';
import { quoted, RemoteShell, type Reply } from './remote-shell';

export interface RemoteFile {
  path: string;
  inode: string;
  size: number;
  /** In seconds. */
  modified: number;
}

/** `dd` reads whole blocks. The first is sent with every range, to tell the file by. */
export const BLOCK = 4096;
/** Followers of one host's files share a listing that is at most this old. */
const FRESH_MS = 200;
/** Ends a file's name in the output of `stat`. */
const END = randomBytes(8).toString('hex');
const CHOOSE_STAT = `if stat -Lc %i / >/dev/null 2>&1; then echo GNU; else stat -Lf %i / >/dev/null && echo BSD; fi`;

/** A pattern for the shell, in which only `*`, `?` and `[…]` mean anything. */
function asGlob(pattern: string): string {
  return pattern.replace(/[^*?[\]\w!-]+/g, quoted);
}

function parseStats({ parts }: Reply): RemoteFile[] {
  const rows = parts[0]!.toString().split(`${END}\n`);
  return rows.flatMap((row) => {
    const [, inode, size, modified, name] =
      /(?:^|\n)(\d+) (\d+) (-?\d+) -\S+ (.*)$/s.exec(row) ?? [];
    return inode ? { path: name!, inode, size: Number(size), modified: Number(modified) } : [];
  });
}

/** The reason in a shell's complaint: "sh: 1: cannot open x: Permission denied". */
function complaint({ parts }: Reply): string {
  const reason = lastWords(parts.at(-1)!.toString()).split(': ').at(-1)!.toLowerCase();
  return reason === 'no such file' ? 'no such file or directory' : reason || 'it could not be read';
}

/** One connection, made at first use and again after it has dropped. */
export class RemoteHost {
  #connection: { shell: RemoteShell; stat: Promise<string> } | undefined;
  readonly #followed = new Set<string>();
  #listing: { files: Promise<RemoteFile[]>; askedAt: number } | undefined;
  #closed = false;

  /** @param args ssh's own, ending in the destination. */
  constructor(readonly args: string[]) {}

  /** The files that a path names: itself if it is no folder or glob, even where it is missing. */
  async expand(pattern: string): Promise<{ paths: string[]; fixed: boolean }> {
    const name = quoted(pattern.replace(/(?<=.)\/+$/, ''));
    const find = `find -L ${name} -mindepth 1 -maxdepth ${MAX_DEPTH} -name '.*' -prune -o -type f`;
    const reply = await this.#run((stat) =>
      [
        `if [ -d ${name} ]; then ${find} -exec ${stat} {} + 2>/dev/null; exit 0; fi`,
        `[ -e ${name} ] && exit 9`,
        /[*?[]/.test(pattern) ? `${stat} ${asGlob(pattern)} 2>/dev/null; exit 0` : 'exit 9',
      ].join('\n'),
    );
    if (reply.status === 9) return { paths: [pattern], fixed: true };
    const paths = parseStats(reply).map((file) => file.path);
    if (paths.length > MAX_FILES)
      throw new Refusal(`names ${paths.length} files; the limit is ${MAX_FILES}`);
    return { paths, fixed: false };
  }

  async stat(file: string): Promise<RemoteFile> {
    const reply = await this.#run((stat) => `${stat} ${quoted(file)}`);
    const [found] = parseStats(reply);
    if (!found) throw new Refusal(reply.status === 0 ? 'not a regular file' : complaint(reply));
    return found;
  }

  /** A log's rotated files, oldest first, and the one that has its name. */
  async family(log: string): Promise<{ rotated: RemoteFile[]; named?: RemoteFile }> {
    const known = this.#followed.has(log);
    this.#followed.add(log);
    if (!known || !this.#listing || performance.now() - this.#listing.askedAt > FRESH_MS) {
      const stems = [...this.#followed].map((one) =>
        one.slice(0, one.length - path.posix.extname(one).length),
      );
      const globs = [...new Set(stems)].map((stem) => `${quoted(stem)}*`).join(' ');
      const files = this.#run((stat) => `${stat} ${globs} 2>/dev/null`).then(parseStats);
      this.#listing = { files, askedAt: performance.now() };
    }
    const files = new Map((await this.#listing.files).map((file) => [file.path, file]));
    const byName = newestFirst(log);
    const rotated = [...files.values()]
      .filter((file) => isRotatedName(log, file.path))
      .sort((a, b) => a.modified - b.modified || byName(b.path, a.path));
    return { rotated, named: files.get(log) };
  }

  /**
   * Up to `length` bytes of a file, and its first block. It gives nothing if another file has the
   * name by now.
   */
  async read(file: RemoteFile, from: number, length: number) {
    const name = quoted(file.path);
    const [first, end] = [Math.floor(from / BLOCK), Math.ceil((from + length) / BLOCK)];
    const dd = (skip: number, count: number) =>
      `dd bs=${BLOCK} skip=${skip} count=${count} 2>/dev/null`;
    // The file is opened once, so that all three parts are of the same one.
    const range =
      first === 0
        ? dd(0, Math.max(end, 1))
        : `${dd(0, 1)} && part && ${dd(first - 1, end - first)}`;
    const reply = await this.#run((stat) => `exec <${name} && ${stat} ${name} && part && ${range}`);
    if (reply.status !== 0 && reply.parts.length > 1) throw new Failure('it could not be read');
    if (reply.status !== 0 && complaint(reply) !== 'no such file or directory')
      throw new Refusal(complaint(reply));
    const [, start, blocks = start] = reply.parts;
    if (!start || !blocks || parseStats(reply)[0]?.inode !== file.inode) return undefined;
    if (first > 0 && start.length < BLOCK) return undefined;
    const at = from - first * BLOCK;
    return { head: start.subarray(0, BLOCK), bytes: blocks.subarray(at, at + length) };
  }

  /** How many line feeds come before a block. They are counted there. */
  async linesBefore(file: RemoteFile, block: number): Promise<number> {
    const count = `dd bs=${BLOCK} count=${block} <${quoted(file.path)} 2>/dev/null | wc -l`;
    return Number((await this.#run(() => count)).parts[0]!.toString());
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#connection?.shell.close();
  }

  async #run(command: (stat: string) => string): Promise<Reply> {
    if (this.#closed) throw new Failure('the connection was closed');
    if (!this.#connection || this.#connection.shell.failure) {
      const shell = new RemoteShell(this.args);
      const stat = shell.run(CHOOSE_STAT).then(({ status, parts }) => {
        if (status !== 0) throw new Refusal('the host has no stat command');
        const format = parts[0]!.includes('GNU') ? "-Lc '%i %s %Y %A %n" : "-Lf '%i %z %m %Sp %N";
        return `stat ${format}${END}' --`;
      });
      this.#connection = { shell, stat };
    }
    const { shell, stat } = this.#connection;
    return shell.run(command(await stat));
  }
}
