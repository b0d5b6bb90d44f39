import { fail } from '../errors';
import { USUAL_DELIMITERS, type Source, type Syntax } from '../syntax/lexer';
import type { Value } from '../values/model';
import { isTrue } from '../values/sequences';
import { parseLiteral } from './python-literal';

const HEADER = '#jinja2:';
const DELIMITER = /^(block|variable|comment)_(start|end)_string$/;

/** Sets one of Jinja2's options. Ansible passes over a name that is none. */
export function withOption(syntax: Syntax, name: string, value: Value): Syntax {
  const text = () =>
    typeof value === 'string' && value !== '' ? value : fail(`${name} needs text in quotes`);
  const [, kind, side] = DELIMITER.exec(name) ?? [];
  if (kind === 'block' || kind === 'variable' || kind === 'comment') {
    const delimiters = syntax.delimiters ?? USUAL_DELIMITERS;
    const [start, end] = delimiters[kind];
    const pair = side === 'start' ? [text(), end] : [start, text()];
    return { ...syntax, delimiters: { ...delimiters, [kind]: pair } };
  }
  switch (name) {
    // Any text is true, "False" too.
    case 'trim_blocks':
      return { ...syntax, trimBlocks: isTrue(value) };
    case 'lstrip_blocks':
      return { ...syntax, lstripBlocks: isTrue(value) };
    case 'keep_trailing_newline':
      return { ...syntax, dropFinalNewline: !isTrue(value) };
    case 'newline_sequence':
      return { ...syntax, newline: text() };
    case 'line_statement_prefix':
      return { ...syntax, lineStatementPrefix: value === null ? '' : text() };
    case 'line_comment_prefix':
      return { ...syntax, lineCommentPrefix: value === null ? '' : text() };
    default:
      return syntax;
  }
}

/** Takes the `#jinja2:` line off a template, and applies its options. */
export function readHeader(source: Source, usual: Syntax): { source: Source; syntax: Syntax } {
  const { file, text } = source;
  if (!text.startsWith(HEADER)) return { source, syntax: usual };
  const end = text.search(/\n|$/);
  let syntax = usual;
  for (const pair of text.slice(HEADER.length, end).split(',')) {
    const [, name = '', written = ''] = /^\s*([^:]*?)\s*:(.*)$/s.exec(pair) ?? [];
    const value = parseLiteral(written.trim());
    if (value === undefined) {
      const wanted = "name: value, with a value such as True or '[%'";
      fail(`the header needs ${wanted}, not '${pair.trim()}'`, { file, line: 1, column: 1 });
    }
    syntax = withOption(syntax, name, value);
  }
  return { source: { file, text: text.slice(end + 1), firstLine: 2 }, syntax };
}
