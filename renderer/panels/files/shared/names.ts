import { sentence } from '../../../lib/format';

/** A name with its control characters, direction marks and stray bytes spelled out. */
export function visible(name: string): string {
  return name.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, (char) => {
    const code = char.charCodeAt(0);
    if (code >= 0x100 && code < 0xd800) return `\\u${code.toString(16).padStart(4, '0')}`;
    return char === '\n' ? '\\n' : `\\x${(code & 0xff).toString(16).padStart(2, '0')}`;
  });
}

/** A path's folder, with its last separator, and its name. */
export function splitPath(path: string): [folder: string, name: string] {
  const at = Math.max(
    path.lastIndexOf('/'),
    /^[a-z]:\\|^\\\\/i.test(path) ? path.lastIndexOf('\\') : -1,
  );
  return [path.slice(0, at + 1), path.slice(at + 1)];
}

export function visibleSentence(text: string): string {
  return visible(sentence(text));
}

/** A path from a folder that holds it; else the whole path. */
export function pathWithin(folder: string, path: string): string {
  const rest = path.slice(folder.replace(/[/\\]$/, '').length);
  return folder && path.startsWith(folder) && /^[/\\]./s.test(rest) ? rest.slice(1) : path;
}
