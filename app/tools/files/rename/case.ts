import type { NameCase } from '../../../contract/rename';

/** Splits at spaces, hyphens, underscores and the humps of camelCase. Dots and slashes stay. */
function joinWords(text: string, separator: string): string {
  return text
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ')
    .replace(/['’]/g, '')
    .replace(/[^\p{L}\p{M}\p{N}\p{Cs}\p{Extended_Pictographic}./]+/gu, ' ')
    .replace(/ ?([./]) ?/g, '$1')
    .trim()
    .replaceAll(' ', separator)
    .toLowerCase();
}

export const CASES: Record<NameCase, (text: string) => string> = {
  lower: (text) => text.toLowerCase(),
  upper: (text) => text.toUpperCase(),
  title: (text) =>
    text
      .toLowerCase()
      .replace(/(?<![\p{L}\p{M}\p{N}]|\p{L}['’])\p{L}/gu, (first) => first.toUpperCase()),
  kebab: (text) => joinWords(text, '-'),
  snake: (text) => joinWords(text, '_'),
};
