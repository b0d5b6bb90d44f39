import { Bell, BellRing, X } from 'lucide-react';
import { memo, useEffect } from 'react';
import { create } from 'zustand';
import type { WatchedProcess } from '../../../../app/contract/system';
import { CopyCommand, IconButton } from '../../../components/Button';
import { Notice } from '../../../components/Feedback';
import { onConnected } from '../../../lib/engine';
import { attempt } from '../../../lib/toasts';
import { client } from '../state';
import styles from './Watched.module.css';

const useWatched = create<WatchedProcess[]>(() => []);
const setWatched = (watched: WatchedProcess[]) => useWatched.setState(watched, true);

export const WatchButton = memo(function WatchButton({ pid, name }: WatchedProcess) {
  const on = useWatched((watched) => watched.some((one) => one.pid === pid));
  return (
    <IconButton
      icon={on ? BellRing : Bell}
      label="Tell me when this ends"
      aria-pressed={on}
      onClick={() => attempt(on ? client.unwatch({ pid }) : client.watch({ pid, name }))}
    />
  );
});

/** The processes whose end will be announced. It stands below the lists, so as not to shift them. */
export function Watched() {
  const watched = useWatched();
  useEffect(() => client.on('watched', setWatched), []);
  useEffect(() => onConnected(() => attempt(client.watched(undefined).then(setWatched))), []);
  return (
    <div className={styles.watched}>
      {watched.map(({ pid, name }) => (
        <Notice
          key={pid}
          banner
          actions={
            <>
              <CopyCommand args={['sys-wait', '--pid', String(pid), '--notify']} />
              <IconButton
                icon={X}
                label={`Stop watching ${name}`}
                onClick={() => attempt(client.unwatch({ pid }))}
              />
            </>
          }
        >
          You will be told when <b>{name}</b> ({pid}) ends.
        </Notice>
      ))}
    </div>
  );
}
