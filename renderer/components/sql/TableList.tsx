import { Sigma } from 'lucide-react';
import { Toolbar } from 'radix-ui';
import { countBy, sqlName, type SqlTable } from '../../../app/contract/sql';
import { classes, plural } from '../../lib/format';
import { IconButton } from '../Button';
import styles from './Sql.module.css';

/** More would slow the page. Completion still knows them. */
const MAX_LISTED = 300;

interface TableListProps {
  tables: SqlTable[];
  onInsert: (name: string) => void;
  onChoose: (sql: string) => void;
}

const shortType = (type: string) =>
  type.endsWith(']')
    ? 'list'
    : (/^[A-Z]+/.exec(type.replace('VARCHAR', 'TEXT'))?.[0] ?? '').toLowerCase();

/** The tables and their columns: one stop for Tab, with the arrow keys inside it. */
export function TableList({ tables, onInsert, onChoose }: TableListProps) {
  return (
    <Toolbar.Root
      orientation="vertical"
      aria-label="Tables and columns"
      className={styles.tableList}
    >
      {tables.map(({ name: table, columns, rows }) => (
        <div key={table} role="group" aria-label={table}>
          <div className={styles.entry}>
            <Toolbar.Button title={table} onClick={() => onInsert(sqlName(table))}>
              <strong className="truncate mono">{table}</strong>
              <span className={styles.type}>{plural(rows, 'row')}</span>
            </Toolbar.Button>
          </div>
          {columns.slice(0, MAX_LISTED).map(({ name, type }) => (
            <div key={name} className={classes(styles.entry, styles.field)}>
              <Toolbar.Button title={`${name}: ${type}`} onClick={() => onInsert(sqlName(name))}>
                <span className="truncate mono">{name}</span>
                <span className={styles.type}>{shortType(type)}</span>
              </Toolbar.Button>
              <Toolbar.Button asChild>
                <IconButton
                  icon={Sigma}
                  label="Count by this"
                  aria-label={`Count by this: ${name}`}
                  onClick={() => onChoose(countBy(table, name))}
                />
              </Toolbar.Button>
            </div>
          ))}
          {columns.length > MAX_LISTED && (
            <p className={classes('muted', styles.field)}>and {columns.length - MAX_LISTED} more</p>
          )}
        </div>
      ))}
    </Toolbar.Root>
  );
}
