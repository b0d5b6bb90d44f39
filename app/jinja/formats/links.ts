import { lazyRegex, sliceText, SPACE, textLength, WORD } from '../values/strings';

interface LinkOptions {
  /** Added to each link but those to mail addresses. */
  attributes: string;
  /** The most characters of an address to show. */
  limit: number;
  schemes: string[];
}

const LABEL = `[${WORD}%-]`;
const HOSTS = [
  `(?:https?://|www\\.)(?:${LABEL}+\\.)*(?:[a-z]{2,63}|xn--[${WORD}%]{2,59})`,
  `(?:${LABEL}{2,63}\\.)+(?:com|net|int|edu|gov|org|info|mil)`,
  String.raw`https?://\d{1,3}(?:\.\d{1,3}){3}`,
  String.raw`https?://\[(?:[\da-f]{0,4}:){2}(?:[\da-f]{0,4}:?){1,6}\]`,
];
const WEB = lazyRegex(`^(?:${HOSTS.join('|')})(?::\\d{1,5})?(?:[/?#].*)?$`, 'iu');
const MAIL = lazyRegex(`^.+@[${WORD}][${WORD}.-]*\\.[${WORD}]+$`, 'u');
const BRACKETS = [
  ['(', ')'],
  ['<', '>'],
  ['&lt;', '&gt;'],
] as const;

/** Parts a word from the punctuation around it. A bracket that closes one inside it stays. */
function peel(word: string): [before: string, core: string, after: string] {
  const before = /^(?:[(<]|&lt;)*/.exec(word)?.[0] ?? '';
  let core = word.slice(before.length).replace(/(?:[)>.,]|&gt;)+$/, '');
  let after = word.slice(before.length + core.length);
  for (const [open, close] of BRACKETS) {
    const opened = core.split(open).length - 1;
    if (opened < core.split(close).length) continue;
    for (let left = opened; left > 0 && after.includes(close); left--) {
      const end = after.indexOf(close) + close.length;
      [core, after] = [core + after.slice(0, end), after.slice(end)];
    }
  }
  return [before, core, after];
}

function linkTo(word: string, { attributes, limit, schemes }: LinkOptions): string {
  if (WEB().test(word)) {
    const address = /^https?:\/\//.test(word) ? word : `https://${word}`;
    const shown = textLength(word) > limit ? `${sliceText(word, 0, limit)}...` : word;
    return `<a href="${address}"${attributes}>${shown}</a>`;
  }
  const mail = word.replace(/^mailto:/, '');
  if (MAIL().test(mail) && (mail !== word || !/^www\.|:/.test(word))) {
    return `<a href="mailto:${mail}">${mail}</a>`;
  }
  const other = schemes.some((scheme) => word !== scheme && word.startsWith(scheme));
  return other ? `<a href="${word}"${attributes}>${word}</a>` : word;
}

/** Turns the web and mail addresses in escaped text into links. */
export function linkify(html: string, options: LinkOptions): string {
  return html.replace(new RegExp(`[^${SPACE}]+`, 'g'), (word) => {
    const [before, core, after] = peel(word);
    return before + linkTo(core, options) + after;
  });
}
