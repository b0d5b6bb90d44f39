import type { CSSProperties, MouseEvent, ReactNode } from 'react';
import type { Level } from '../../../app/contract/levels';
import type { Piece, Token } from '../../../app/contract/logs';
import { classes } from '../../lib/format';
import { highlightTint, identityHue } from './colors';
import styles from './Pieces.module.css';
import { set } from './store';

function styled({ text, hue, background, bold, mark }: Piece, key: number): ReactNode {
  if (mark !== undefined) {
    return (
      <mark key={key} style={mark === 'match' ? undefined : { background: highlightTint(mark) }}>
        {text}
      </mark>
    );
  }
  const tone = hue ?? background;
  if (!tone && !bold) return text;
  return (
    <span
      key={key}
      className={classes(tone && styles[tone], background && styles.filled, bold && styles.bold)}
    >
      {text}
    </span>
  );
}

function tokenElement(token: Token, content: ReactNode, key: number, active: boolean): ReactNode {
  const { kind, text, tint } = token;
  const openMenu = (event: MouseEvent) => {
    event.preventDefault();
    set({ menu: { token, at: { left: event.clientX, top: event.clientY } } });
  };
  return (
    <span
      key={key}
      data-token={kind}
      data-class={kind === 'status' ? text[0] : undefined}
      className={classes(
        styles.token,
        tint !== undefined && styles.identity,
        active && styles.active,
      )}
      style={tint === undefined ? undefined : ({ '--hue': identityHue(tint) } as CSSProperties)}
      onContextMenu={openMenu}
    >
      {content}
    </span>
  );
}

/**
 * An entry's text with its colours, marks and tokens.
 * @param active Which of the tokens the keyboard is on.
 */
export function Pieces({ pieces, active }: { pieces: Piece[]; active?: number }) {
  const nodes: ReactNode[] = [];
  let tokens = 0;
  for (const [at, piece] of pieces.entries()) {
    if (piece.joined) continue;
    let end = at + 1;
    while (pieces[end]?.joined) end++;
    const content = pieces.slice(at, end).map((one, inner) => styled(one, at + inner));
    if (piece.token) nodes.push(tokenElement(piece.token, content, at, tokens++ === active));
    else nodes.push(...content);
  }
  return nodes;
}

export function LevelTag({ level }: { level: Level }) {
  return (
    <span className={classes(styles.level, styles[level])}>{level === 'none' ? '' : level}</span>
  );
}
