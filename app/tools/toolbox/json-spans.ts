import type { Span } from '../../contract/small-tools/report';
import { Failure } from '../../platform/errors';

const MAX_DEPTH = 500;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:]+/g;

/**
 * Indents valid JSON without parsing it, which would round large numbers and drop repeated keys.
 * A width of 0 gives one line.
 */
export function jsonSpans(json: string, width = 2): Span[] {
  const tokens = json.match(TOKEN) ?? [];
  let depth = 0;
  const newLine = () => (width ? `\n${' '.repeat(width * depth)}` : '');
  return tokens.map((text, index): Span => {
    if (text === '{' || text === '[') {
      if (++depth > MAX_DEPTH) throw new Failure(`nested deeper than ${MAX_DEPTH} levels`);
      return { text: text + newLine() };
    }
    if (text === '}' || text === ']') {
      depth--;
      return { text: newLine() + text };
    }
    if (text === ',') return { text: text + newLine() };
    if (text === ':') return { text: width ? ': ' : ':' };
    if (/^[{[]/.test(text)) return { text: text.replace(/\s/g, '') };
    if (!text.startsWith('"')) return { text, style: 'number' };
    return { text, style: tokens[index + 1] === ':' ? 'key' : 'string' };
  });
}
