import type { Cell } from '../../../app/contract/data';
import styles from '../../components/rows/Rows.module.css';

/** A value in the colour of its kind. Strings keep their quotes, so `"null"` never passes for null. */
export function ValueText({ kind, text }: Cell) {
  return <span className={styles[kind]}>{text}</span>;
}
