// The part of JavaScript's regex syntax that an automaton can run. What one character, class or
// escape matches is asked of JavaScript itself, so only the structure is parsed here.

export interface Characters {
  kind: 'characters';
  /** The ASCII characters that it matches. */
  ascii: string;
  /** Whether it may match any other. */
  wide: boolean;
}

export type Assertion = '^' | '$' | '\\b' | '\\B';

export type Tree =
  | Characters
  | { kind: 'assertion'; which: Assertion }
  | { kind: 'sequence' | 'choice'; parts: Tree[] }
  | { kind: 'repeat'; part: Tree; least: number; most: number };

const ASCII = String.fromCharCode(...Array.from({ length: 128 }, (_, code) => code));
const TOKEN =
  /\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\.|\[(?:\\.|[^\]\\])*\]|\(\?(?::|<[^=!][^>]*>|)|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gs;
/** Lookarounds, modifiers, backreferences, and escapes that mean something else in each dialect. */
const UNSUPPORTED = /^(?:\(\?|\\(?![bBdDsSwWfnrtv])[A-Za-z\d])$/;
const ASSERTION = /^(?:[$^]|\\[bB])$/;
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})/;
const WIDE = /^\.$|^\[\^|\\(?![dwfnrtv])[A-Za-z\d]|[^\0-\x7f]/;
const BOUNDS: Record<string, number[]> = { '*': [0, Infinity], '+': [1, Infinity], '?': [0, 1] };
const MAX_TOKENS = 500;

function charactersOf(atom: string, flags: string): Characters {
  const ascii = ASCII.match(new RegExp(atom, `${flags}g`))?.join('') ?? '';
  return { kind: 'characters', ascii, wide: WIDE.test(atom) };
}

function repeated(part: Tree, [, sign, from, comma, to]: RegExpExecArray): Tree {
  const [least = 0, most = 0] = sign
    ? BOUNDS[sign]!
    : [Number(from), comma ? Number(to || Infinity) : Number(from)];
  return { kind: 'repeat', part, least, most };
}

/** Takes tokens off the list, up to the parenthesis that closes their group. */
function parseChoice(tokens: string[], flags: string): Tree {
  const choices: Tree[][] = [[]];
  for (let token; (token = tokens.shift()) !== undefined && token !== ')';) {
    const parts = choices.at(-1)!;
    const quantifier = QUANTIFIER.exec(token);
    if (quantifier) parts.push(repeated(parts.pop()!, quantifier));
    else if (token === '|') choices.push([]);
    else if (token.startsWith('(')) parts.push(parseChoice(tokens, flags));
    else if (ASSERTION.test(token)) parts.push({ kind: 'assertion', which: token as Assertion });
    else parts.push(charactersOf(token, flags));
  }
  return { kind: 'choice', parts: choices.map((parts) => ({ kind: 'sequence', parts })) };
}

/** Whether one endless repeat holds another, as in `(a+)+`. */
function nestsRepeats(tree: Tree, inRepeat = false): boolean {
  if (tree.kind !== 'repeat')
    return 'parts' in tree && tree.parts.some((part) => nestsRepeats(part, inRepeat));
  const endless = tree.most === Infinity;
  return (endless && inRepeat) || nestsRepeats(tree.part, endless || inRepeat);
}

/**
 * The tree of a valid regex, or nothing if it is to be left to JavaScript. So are nested repeats:
 * the window's marks run them there too, and the guard tells the user when they run away.
 */
export function regexTree(source: string, flags: string): Tree | undefined {
  const tokens = [...(source.match(TOKEN) ?? [])];
  const byLine = flags.includes('m') && /^[ims]*$/.test(flags);
  if (!byLine || tokens.length > MAX_TOKENS || tokens.some((token) => UNSUPPORTED.test(token)))
    return undefined;
  const tree = parseChoice(tokens, flags);
  return nestsRepeats(tree) ? undefined : tree;
}

/** The tree of a text in any case. */
export function textTree(text: string): Tree | undefined {
  if (text.length > MAX_TOKENS) return undefined;
  // The lower case of a few other letters is ASCII.
  const wide = /[^\0-\x7f]/.test(text);
  const parts = text
    .toLowerCase()
    .split('')
    .map((char): Tree => {
      return { kind: 'characters', ascii: char < '\x80' ? char + char.toUpperCase() : '', wide };
    });
  return { kind: 'sequence', parts };
}
