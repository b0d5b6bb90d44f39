import type { ComponentProps } from 'react';
import { classes } from '../../../lib/format';
import styles from './Processes.module.css';
import { select, type Named } from './selection';

/** A process's name, which opens its details. */
export function ProcessLink({ to, ...rest }: { to: Named } & ComponentProps<'button'>) {
  return (
    <button
      type="button"
      {...rest}
      className={classes('truncate', styles.link)}
      onClick={() => select(to)}
    >
      {to.name}
    </button>
  );
}
