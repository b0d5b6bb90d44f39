import { SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../../../components/Button';
import { Popover } from '../../../components/Overlay';
import { classes } from '../../../lib/format';
import styles from './shared.module.css';

/** The options that are seldom needed. The button counts those that are set, as they are out of sight. */
export function MoreOptions({ set, children }: { set: number; children: ReactNode }) {
  const trigger = (
    <Button variant={set > 0 ? 'plain' : 'quiet'} icon={SlidersHorizontal}>
      {set > 0 ? `Options (${set})` : 'Options'}
    </Button>
  );
  return (
    <Popover label="Options" trigger={trigger}>
      <div className={classes('stack', styles.moreOptions)}>{children}</div>
    </Popover>
  );
}

export function countChanged<T>(options: T, defaults: T, keys: (keyof T)[]): number {
  return keys.filter((key) => options[key] !== defaults[key]).length;
}
