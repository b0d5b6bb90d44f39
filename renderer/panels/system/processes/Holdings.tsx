import { useState, type ReactNode } from 'react';
import type { Found, OpenFile, Socket } from '../../../../app/contract/system';
import { Button } from '../../../components/Button';
import { Badge } from '../../../components/Feedback';
import { SectionHeading } from '../../../components/Layout';
import { formatBytes, formatCount } from '../../../lib/format';
import { formatEndpoint } from '../figures';
import { openInLogs } from '../open-in-logs';
import styles from './Details.module.css';

const SHOWN_AT_FIRST = 8;

interface PartProps<Row> {
  title: string;
  /** Undefined where the system does not tell. */
  found: Found<Row> | undefined;
  children: (row: Row) => ReactNode;
}

/** A list among a process's details. A long one starts cut short. */
export function Part<Row>({ title, found, children: show }: PartProps<Row>) {
  const [whole, setWhole] = useState(false);
  const { rows = [], total = 0 } = found ?? {};
  const shown = whole ? rows : rows.slice(0, SHOWN_AT_FIRST);
  return (
    <section aria-label={title}>
      <SectionHeading title={title}>
        <span className="muted">
          {!found ? 'Not readable' : total ? formatCount(total) : 'None'}
        </span>
      </SectionHeading>
      <ul className={styles.list}>
        {shown.map((row, index) => (
          <li key={index}>{show(row)}</li>
        ))}
      </ul>
      {shown.length < rows.length ? (
        <Button variant="quiet" onClick={() => setWhole(true)}>
          Show {rows.length - shown.length} more
        </Button>
      ) : (
        total > rows.length && <p className="muted">And {formatCount(total - rows.length)} more</p>
      )}
    </section>
  );
}

export function Sockets({ found }: { found: Found<Socket> | undefined }) {
  return (
    <Part title="Ports" found={found}>
      {(socket) => (
        <span className="row">
          <span className="muted">{socket.protocol.toUpperCase()}</span>
          <code className="grow">
            {formatEndpoint(socket)}
            {socket.peer && ` ↔ ${formatEndpoint(socket.peer)}`}
          </code>
          {!socket.peer && <Badge tone="ok">listening</Badge>}
        </span>
      )}
    </Part>
  );
}

export function Files({ found }: { found: Found<OpenFile> | undefined }) {
  return (
    <Part title="Open files" found={found}>
      {({ path, mode, size, deleted, isLog }) => (
        <span className="row">
          <span className="grow">
            <code>{path}</code>
            <small className="muted">
              {size === undefined ? mode : `${mode}, ${formatBytes(size)}`}
            </small>
          </span>
          {deleted && <Badge tone="warn">deleted</Badge>}
          {isLog && <Button onClick={() => openInLogs(path)}>Open in Logs</Button>}
        </span>
      )}
    </Part>
  );
}
