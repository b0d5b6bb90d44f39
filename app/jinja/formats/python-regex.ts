import { fail } from '../errors';
import { CONTROL_ESCAPES } from '../syntax/literals';
import { SPACE, WORD } from '../values/strings';
import { forgetfulGroups } from './regex-groups';

export interface PythonRegex {
  regex: RegExp;
  /** A match of nothing, which shows what groups there are. */
  blank: RegExpExecArray;
  /** The groups whose absence from a match cannot be trusted. */
  forgetful: Set<string>;
  /** Whether it may prefer an empty match where a longer one exists too. */
  reluctant: boolean;
}

const ESCAPE = String.raw`\\(?:0[0-7]{0,2}|[0-3][0-7]{2}|\d\d?|x\w{2}|u\w{4}|U\w{8}|.)`;
const TOKEN = new RegExp(
  String.raw`${ESCAPE}|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?#[^)]*\)|\(\?P=\w+\)|\(\?P?<(?![=!])|\{(?:\d+|\d*,\d*)\}|.`,
  'gsu',
);
const CLASS_MEMBER = new RegExp(`${ESCAPE}|.`, 'gsu');

const literal = (char: string) => `\\u{${(char.codePointAt(0) ?? 0).toString(16)}}`;

function shorthands(flags: string): Record<string, string> {
  return flags.includes('a')
    ? { d: '0-9', w: 'a-zA-Z0-9_', s: '\\t-\\r ' }
    : { d: '\\p{Nd}', w: WORD, s: SPACE };
}

/** An escape that stands for one character. */
function escapedCharacter(token: string): string {
  const body = token.slice(1);
  if (/^[0-7]+$/.test(body)) return literal(String.fromCodePoint(parseInt(body, 8)));
  if (/^[xuU][\da-fA-F]+$/.test(body)) return `\\u{${body.slice(1)}}`;
  const control = CONTROL_ESCAPES[body];
  return control || !/^[a-z\d]/i.test(body)
    ? literal(control ?? body)
    : fail(`bad escape ${token}`);
}

function translateClass(token: string, flags: string): string {
  const negated = token.startsWith('[^');
  const sets = shorthands(flags);
  const complements: string[] = [];
  const members = token.slice(negated ? 2 : 1, -1).replace(CLASS_MEMBER, (member) => {
    if (!member.startsWith('\\')) return member === '-' ? member : literal(member);
    const set = sets[member.slice(1).toLowerCase()];
    if (!set) return escapedCharacter(member);
    if (/[dws]/.test(member)) return set;
    complements.push(`[^${set}]`);
    return '';
  });
  if (complements.length === 0) {
    return members ? `[${negated ? '^' : ''}${members}]` : fail('a [ is never closed');
  }
  const any = [`[${members}]`, ...complements].join('|');
  return negated ? `(?:(?!${any})[^])` : `(?:${any})`;
}

function translateEscape(token: string, flags: string): string {
  const sets = shorthands(flags);
  const letter = token.slice(1);
  const set = sets[letter.toLowerCase()];
  if (set) return `[${sets[letter] ? '' : '^'}${set}]`;
  const word = `[${sets.w ?? ''}]`;
  const edge = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`;
  const anchors: Record<string, string> = { A: '^', Z: '$', b: `(?:${edge})`, B: `(?!${edge}|^$)` };
  return anchors[letter] ?? (/^[1-9]\d?$/.test(letter) ? `(?:${token})` : escapedCharacter(token));
}

function translateToken(token: string, flags: string): string {
  if (token.length > 1) {
    if (token.startsWith('\\')) return translateEscape(token, flags);
    if (token.startsWith('[')) return translateClass(token, flags);
    if (token.startsWith('(?#')) return '';
    if (token === '(?<') fail('a named group is written (?P<name>…)');
    return token
      .replace(/^\(\?P=(\w+)\)/, '\\k<$1>')
      .replace('(?P<', '(?<')
      .replace('{,', '{0,');
  }
  // JavaScript's own `m` and `s` flags count \r as a line end, and its `$` is Python's `\Z`.
  if (token === '.') return flags.includes('s') ? '[^]' : '[^\\n]';
  if (token === '^') return flags.includes('m') ? '(?<![^\\n])' : '^';
  if (token === '$') return flags.includes('m') ? '(?![^\\n])' : '(?=\\n?$)';
  return '{}]'.includes(token) ? `\\${token}` : token;
}

function translate(pattern: string, flags: string): string {
  const verbose = flags.includes('x');
  let inComment = false;
  return pattern.replace(TOKEN, (token) => {
    inComment = verbose && (inComment ? !token.includes('\n') : token === '#');
    return inComment || (verbose && /^\s$/.test(token)) ? '' : translateToken(token, flags);
  });
}

/** Compiles a pattern of Python's `re`, with its Unicode classes and its anchors. */
export function compilePythonRegex(pattern: string, givenFlags: string): PythonRegex {
  const inline = /^(?:\(\?[aimsux]+\))*/.exec(pattern)?.[0] ?? '';
  const flags = givenFlags + inline;
  try {
    const source = translate(pattern.slice(inline.length), flags);
    const regex = new RegExp(source, flags.includes('i') ? 'giu' : 'gu');
    const blank = new RegExp(`|${source}`, 'u').exec('') ?? fail('it cannot be read');
    const forgetful = forgetfulGroups(pattern.match(TOKEN) ?? []);
    return { regex, blank, forgetful, reluctant: /\||[*+?}]\?/.test(pattern) };
  } catch (error) {
    const reason = (error as Error).message.replace(/^.*: /s, '');
    fail(
      `bad or unsupported regex '${pattern}': ${reason.charAt(0).toLowerCase()}${reason.slice(1)}`,
    );
  }
}
