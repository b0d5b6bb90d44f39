import { useCallback } from 'react';
import type { TextStyle } from '../../../app/contract/data';
import { ErrorBanner } from '../../components/ErrorBanner';
import styles from '../../components/rows/Rows.module.css';
import { Scroller } from '../../components/rows/Scroller';
import { data } from './state';
import { useRows, type Range } from '../../components/rows/use-rows';

/** A key, a string, a number, a boolean or null; the groups are in the order of `TOKEN_STYLES`. */
const JSON_TOKEN =
  /("(?:[^"\\]|\\.)*"(?=:))|("(?:[^"\\]|\\.)*"?)|(-?\d[\w.+-]*)|(true|false)|(null)/;
const TOKEN_STYLES = [undefined, 'key', 'string', 'number', 'boolean', 'null'];

function coloured(line: string) {
  // `split` gives the text between tokens, and then every group of the token that follows.
  return line.split(JSON_TOKEN).map((part, index) => {
    const name = TOKEN_STYLES[index % TOKEN_STYLES.length];
    return name && part ? (
      <span key={index} className={styles[name]}>
        {part}
      </span>
    ) : (
      part
    );
  });
}

export function TextView({ id, style }: { id: string; style: TextStyle }) {
  const load = useCallback(
    async (range: Range) => {
      const isJson = style === 'json' || style === 'lines';
      return { isJson, ...(await data.lines({ id, style, ...range })) };
    },
    [id, style],
  );
  const { page, error, show } = useRows(load);
  if (error) return <ErrorBanner message={error} />;
  if (!page) return null;

  const { total, rows, from, isJson } = page;
  const gutter = { width: `${String(total).length + 4}ch` };
  return (
    <Scroller role="group" aria-label="Result text" total={total} onShow={show}>
      {(index) => {
        const line = rows[index - from];
        if (line === undefined) return undefined;
        return (
          <div key={index} className={styles.row}>
            <span aria-hidden className={styles.lineNumber} style={gutter} data-line={index + 1} />
            <span>{isJson ? coloured(line) : line}</span>
            {total === 1 && line === '' && <span className={styles.size}>empty line</span>}
          </div>
        );
      }}
    </Scroller>
  );
}
