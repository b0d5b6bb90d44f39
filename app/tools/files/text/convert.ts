import type { Conversion } from '../../../contract/files';
import type { Rewriter } from '../rewrite/recipe';
import { brokenBytes, decode, describeCodec, encode, parseCodec, type Decoded } from './codec';
import { indentJson } from './indent-json';

const LINE_ENDS = { lf: '\n', crlf: '\r\n' };
const STRAY_BYTES = /\p{Cs}/gu;

/** The line end that a file uses first. A lone CR counts only where there is no LF at all. */
export function lineEndOf(text: string): string {
  const at = text.indexOf('\n');
  if (at < 0) return text.includes('\r') ? '\r' : '\n';
  return text[at - 1] === '\r' ? '\r\n' : '\n';
}

/** Splits text into lines, at the even indexes, and their ends, at the odd ones. */
export function splitAtLineEnds(text: string): string[] {
  return text.split(lineEndOf(text) === '\r' ? /(\r)/ : /(\r?\n)/);
}

function reshape(text: string, conversion: Conversion): string {
  const { lineEnds, trim } = conversion;
  const wanted = lineEnds === 'keep' ? undefined : LINE_ENDS[lineEnds];
  const lineEnd = wanted ?? lineEndOf(text);
  const parts = splitAtLineEnds(text).map((part, index) => {
    if (index % 2) return wanted ?? part;
    const line = conversion.indentJson ? indentJson(part, lineEnd) : part;
    return trim ? line.trimEnd() : line;
  });
  if (trim && parts.at(-1)) parts.push(lineEnd);
  return parts.join('');
}

function wholeText(source: Decoded, { to, replaceBroken }: Conversion): string {
  if (replaceBroken) return source.text.replace(STRAY_BYTES, '\uFFFD');
  // Broken bytes can stay in a file for as long as its encoding does.
  if (!source.exact || (to && source.text.search(STRAY_BYTES) >= 0)) throw brokenBytes(source);
  return source.text;
}

/** Changes encoding and line ends, and refuses where that would lose a character. */
export function compileConversion(conversion: Conversion): Rewriter {
  const { from, to, replaceBroken, lineEnds, trim } = conversion;
  const wanted = to ? parseCodec(to) : undefined;
  if (from) parseCodec(from);
  return async (old) => {
    let source = await decode(old, from);
    // As in fgtk, asking for broken bytes to be replaced says that the file is meant as UTF-8.
    if (source.guessed && replaceBroken) source = await decode(old, 'utf-8');
    const target = wanted ?? source;
    const text = reshape(wholeText(source, conversion), conversion);
    const [before, after] = [describeCodec(source), describeCodec(target)];
    const notes = [
      source.guessed ? `${before} (guessed)` : before,
      before === after ? '' : ` to ${after}`,
      text === source.text || lineEnds === 'keep' ? '' : `, ${lineEnds.toUpperCase()}`,
      text !== source.text && trim ? ', trimmed' : '',
      text !== source.text && conversion.indentJson ? ', JSON indented' : '',
    ];
    return { bytes: encode(text, target), text, codec: target, source, note: notes.join('') };
  };
}
