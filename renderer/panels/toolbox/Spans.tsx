import type { Span } from '../../../app/contract/small-tools/report';
import styles from './Spans.module.css';

export function Spans({ spans }: { spans: Span[] }) {
  return spans.map(({ text, style }, index) => {
    if (!style) return text;
    const Tag =
      style === 'match' || style === 'next-match' || style === 'changed' ? 'mark' : 'span';
    return (
      <Tag key={index} className={styles[style]}>
        {text}
      </Tag>
    );
  });
}
