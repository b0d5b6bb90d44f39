import { CircleCheck, CircleX, Copy, TriangleAlert } from 'lucide-react';
import type { ToolName } from '../../../app/contract/small-tools';
import type { Block, Fact } from '../../../app/contract/small-tools/report';
import { IconButton } from '../../components/Button';
import { DiffView } from '../../components/DiffView';
import { classes, plural } from '../../lib/format';
import { copyText } from '../../lib/toasts';
import { Bits } from './Bits';
import styles from './BlockView.module.css';
import { Comparison } from './Comparison';
import { Spans } from './Spans';

const MOST_ROWS = 500;
const TONES = {
  ok: { Icon: CircleCheck, meaning: 'Good' },
  warn: { Icon: TriangleAlert, meaning: 'Warning' },
  danger: { Icon: CircleX, meaning: 'Bad' },
};

function CopyButton({ label, text }: { label: string; text: string }) {
  return (
    <IconButton icon={Copy} label={label} className={styles.copy} onClick={() => copyText(text)} />
  );
}

function FactRow({ label, value, tone }: Fact) {
  const mark = tone && TONES[tone];
  return (
    <tr className={styles.row}>
      <th scope="row">
        <span>{label}</span>
      </th>
      <td>
        <div className={classes(styles.value, tone && styles[tone])}>
          {mark && <mark.Icon role="img" aria-label={mark.meaning} />}
          <span className="mono grow">{value}</span>
          {!tone && <CopyButton label={`Copy ${label}`} text={value} />}
        </div>
      </td>
    </tr>
  );
}

function More({ count, shown = MOST_ROWS }: { count: number; shown?: number }) {
  return count > shown && <p className="muted">… and {plural(count - shown, 'more row')}</p>;
}

function Headline({ text, detail, tone }: Extract<Block, { kind: 'headline' }>) {
  const mark = tone && TONES[tone];
  return (
    <>
      <p className={classes('row', styles.headline, tone && styles[tone])}>
        {mark && <mark.Icon aria-hidden />}
        {text}
      </p>
      {detail && <p className={styles.detail}>{detail}</p>}
    </>
  );
}

function Table({ columns, rows, total = rows.length }: Extract<Block, { kind: 'table' }>) {
  return (
    <>
      <table className={styles.table}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="mono">
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <More count={total} shown={rows.length} />
    </>
  );
}

function Content({ name, block }: { name: ToolName; block: Block }) {
  switch (block.kind) {
    case 'facts':
      return (
        <>
          <table className={styles.facts}>
            <tbody>
              {block.facts.slice(0, MOST_ROWS).map((fact, index) => (
                <FactRow key={index} {...fact} />
              ))}
            </tbody>
          </table>
          <More count={block.facts.length} />
        </>
      );
    case 'headline':
      return <Headline {...block} />;
    case 'table':
      return <Table {...block} />;
    case 'text':
      return (
        <pre className={styles.text}>
          <Spans spans={block.spans} />
        </pre>
      );
    case 'comparison':
      return <Comparison rows={block.rows} />;
    case 'picture':
      return <img className={styles.picture} src={block.url} alt={block.label} />;
    case 'phrases':
      return (
        <>
          <ul className={styles.phrases}>
            {block.phrases.slice(0, MOST_ROWS).map((phrase, index) => (
              <li key={index} className={classes('row', styles.row)}>
                <span className="grow">{phrase}</span>
                <CopyButton label="Copy this line" text={phrase} />
              </li>
            ))}
          </ul>
          <More count={block.phrases.length} />
        </>
      );
    case 'diff':
      return (
        <div className={styles.diff}>
          <DiffView hunks={block.hunks} />
        </div>
      );
    case 'bits':
      return <Bits name={name} field={block.field} bits={block.bits} />;
    case 'image':
      return (
        <img
          className={styles.image}
          src={`data:image/png;base64,${block.png}`}
          alt={block.label}
        />
      );
  }
}

export function BlockView(props: { name: ToolName; block: Block }) {
  const title = 'title' in props.block && props.block.title;
  return (
    <div className={styles.block}>
      {title && <h3>{title}</h3>}
      <Content {...props} />
    </div>
  );
}
