// Turns an entry's text into styled pieces. The panel shows them as text, never as markup.
import Anser from 'anser';
import type { Hue, Piece } from '../../../../contract/logs';
import { ESCAPES } from '../../../../platform/text/ansi';
import { stoppingRunaways } from '../../../../platform/text/regex-guard';
import { leavesOf, type Term } from '../../../filter/terms';
import { splitBy, textOf } from '../../highlight/pieces';
import { escapeRegex } from '../../../../platform/text/regex';

/** The terms to mark, and how. */
export interface Marking {
  terms: Term[];
  mark: NonNullable<Piece['mark']>;
}

const HUES: Hue[] = ['red', 'yellow', 'green', 'cyan', 'blue', 'magenta'];
const MAX_MARKS = 100;

/** Any terminal colour becomes one of the theme's, which are legible in light and dark. */
function hueOf(rgb: string | null): Hue | undefined {
  if (!rgb) return undefined;
  const [red = 0, green = 0, blue = 0] = rgb.split(',').map(Number);
  const brightest = Math.max(red, green, blue);
  if (brightest - Math.min(red, green, blue) < 48)
    return brightest > 40 && brightest < 180 ? 'grey' : undefined;
  const angle = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  return HUES.at(Math.round(angle / (Math.PI / 3)));
}

/** Control characters become their visible symbols, and those that reorder text are spelled out. */
function visible(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu, (char) => {
    const code = char.charCodeAt(0);
    return code < 32
      ? String.fromCharCode(0x2400 + code)
      : `<U+${code.toString(16).toUpperCase().padStart(4, '0')}>`;
  });
}

export function coloredPieces(text: string): Piece[] {
  if (!text.includes('\x1b')) return [{ text: visible(text) }];
  const colorsOnly = text.replace(ESCAPES, (code) => (/^.\[[\d;]*m$/.test(code) ? code : ''));
  return Anser.ansiToJson(colorsOnly, { remove_empty: true }).map(
    ({ content, fg, bg, decorations }) => ({
      text: visible(content),
      hue: hueOf(fg) ?? (decorations.includes('dim') ? 'grey' : undefined),
      background: hueOf(bg),
      bold: decorations.includes('bold') || undefined,
    }),
  );
}

function regexOf(term: Term): RegExp | undefined {
  if (term.negated) return undefined;
  if (term.kind === 'regex') return new RegExp(term.source, `${term.flags}g`);
  if (term.kind === 'text') return new RegExp(escapeRegex(term.text), 'gi');
  if (term.kind !== 'field' || term.comparison !== '=') return undefined;
  return new RegExp(
    `(?<!\\w)(?:${escapeRegex(term.written)}|${escapeRegex(term.value || term.written)})(?!\\w)`,
    'gi',
  );
}

/** Regexes that ran away once. They are not tried again. */
const runaways = new Set<string>();

/** Marks the matches in each list of pieces. A later marking covers an earlier one. */
export function withMarks(lists: Piece[][], markings: Marking[]): Piece[][] {
  const texts = lists.map(textOf);
  const marks = texts.map((): Piece['mark'][] => []);
  for (const { terms, mark } of markings) {
    for (const regex of leavesOf(terms).flatMap((term) => regexOf(term) ?? [])) {
      const markAll = () => {
        for (const [at, text] of texts.entries()) {
          let left = MAX_MARKS;
          for (const { index, 0: found } of text.matchAll(regex)) {
            if (left-- === 0) break;
            for (let i = index; i < index + found.length; i++) marks[at]![i] = mark;
          }
        }
      };
      try {
        if (!runaways.has(regex.source)) stoppingRunaways(0, markAll);
      } catch {
        runaways.add(regex.source);
      }
    }
  }
  return lists.map((pieces, at) =>
    marks[at]!.length > 0
      ? splitBy(
          pieces,
          (index) => marks[at]![index],
          (mark) => ({ mark }),
        )
      : pieces,
  );
}
