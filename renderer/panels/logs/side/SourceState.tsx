import { CircleAlert, Clock, Info, Radio, RefreshCw, type LucideIcon } from 'lucide-react';
import type { SourceInfo, SourceStatus } from '../../../../app/contract/logs';
import { Button } from '../../../components/Button';
import { sentence } from '../../../lib/format';
import { attempt } from '../../../lib/toasts';
import { logs } from '../store';
import styles from './Side.module.css';

const LOOKS: Record<SourceStatus['state'], { icon: LucideIcon; color: string; label?: string }> = {
  connecting: { icon: RefreshCw, color: 'var(--text-muted)', label: 'Connecting' },
  live: { icon: Radio, color: 'var(--ok)', label: 'Live' },
  waiting: { icon: Clock, color: 'var(--warn)' },
  reconnecting: { icon: RefreshCw, color: 'var(--warn)', label: 'Reconnecting' },
  ended: { icon: Info, color: 'var(--text-muted)' },
  failed: { icon: CircleAlert, color: 'var(--danger)' },
};

/** A source's state and the reason for it, and what else its user should know. */
export function SourceState({ source }: { source: SourceInfo }) {
  const { key, name, isFile, status, notice } = source;
  const { icon: Icon, color, label } = LOOKS[status.state];
  // A file that is being read needs no word.
  const text = [isFile ? undefined : label, status.reason].filter(Boolean).join(': ');
  const stopped =
    status.state === 'failed' || (status.state === 'ended' && source.address.startsWith('cmd:'));
  const again = status.state === 'failed' ? 'Try again' : 'Run again';
  return (
    <>
      {text && (
        <p
          role={status.state === 'failed' ? 'alert' : undefined}
          className={styles.note}
          style={{ color }}
        >
          <Icon aria-hidden /> {label && !isFile ? text : sentence(text)}
        </p>
      )}
      {notice && notice !== status.reason && (
        <p className={styles.note} style={{ color: 'var(--warn)' }}>
          <Info aria-hidden /> {sentence(notice)}
        </p>
      )}
      {stopped && (
        <div>
          <Button aria-label={`${again}: ${name}`} onClick={() => attempt(logs.reopen({ key }))}>
            {again}
          </Button>
        </div>
      )}
    </>
  );
}
