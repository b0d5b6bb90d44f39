import { baseName, formatCount } from '../../lib/format';

const MAX_IN_TITLE = 30;

/** The first of some files by name, and how many follow. Their paths are in its tooltip. */
export function FileNames({ paths }: { paths: string[] }) {
  const [first, ...others] = paths;
  if (first === undefined) return null;
  return (
    <span className="row" title={paths.slice(0, MAX_IN_TITLE).join('\n')}>
      <bdi className="mono truncate">{baseName(first)}</bdi>
      {others.length > 0 && <span className="muted">+{formatCount(others.length)}</span>}
    </span>
  );
}
