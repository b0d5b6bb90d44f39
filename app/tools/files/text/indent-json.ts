const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;
const INDENT = '  ';
/** Deeper lines are left as they are: their indentation alone would outgrow the file. */
const MAX_DEPTH = 200;

function isJson(line: string): boolean {
  if (!/^\s*[[{]/.test(line)) return false;
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}

/** Spreads a line of JSON over several. Only white space changes, so no number loses a digit. */
export function indentJson(line: string, lineEnd: string): string {
  if (!isJson(line)) return line;
  let [text, depth] = ['', 0];
  const newLine = () => lineEnd + INDENT.repeat(depth);
  for (const [token] of line.matchAll(TOKEN)) {
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
    if (depth > MAX_DEPTH) return line;
    if (token === '}' || token === ']') text += newLine() + token;
    else if (token === ':') text += ': ';
    else text += token.length === 1 && '{[,'.includes(token) ? token + newLine() : token;
  }
  return text;
}
