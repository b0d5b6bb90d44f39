import { Failure } from '../../../platform/errors';

/** A unit, as `systemd-analyze dump` prints it. */
export interface DumpedUnit {
  /** As systemd's programs take it. */
  id: string;
  /** With `\xNN` decoded. */
  name: string;
  /** Its properties, with the heading's indentation and one more step taken off. */
  lines: string[];
}

const HEADING = /^(\s*)(?:->|→) (?:Unit (\S+):\s*$)?/;

function decodeName(id: string): string {
  return id.replace(/(?:\\x[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('\\x', ''), 'hex').toString(),
  );
}

export function parseDump(text: string, source: string): DumpedUnit[] {
  const units: DumpedUnit[] = [];
  let open: { lines: string[]; depth: number; step?: number } | undefined;
  for (const line of text.split(/\r?\n/)) {
    const [arrow, indent = '', id] = HEADING.exec(line) ?? [];
    if (id) {
      open = { lines: [], depth: indent.length };
      units.push({ id, name: decodeName(id), lines: open.lines });
    } else if (arrow && open && indent.length <= open.depth) {
      // The list of jobs follows that of units.
      open = undefined;
    } else if (open && line.trim()) {
      const depth = line.search(/\S/);
      open.lines.push(line.slice(Math.min(depth, (open.step ??= depth))).trimEnd());
    }
  }
  if (units.length === 0)
    throw new Failure(`${source} holds no units as systemd-analyze dump prints them`);
  return units;
}

/** Every value of one of a unit's own properties. */
export function valuesOf({ lines }: DumpedUnit, key: string): string[] {
  return lines
    .filter((line) => line.startsWith(`${key}:`))
    .map((line) => line.slice(key.length + 1).trim());
}
