import { fitsPattern, WILDCARD } from '../../entries/pattern';

/** Of the patterns that a template fits, finds the one with the most wildcards. */
export function widestPatterns(patterns: string[]): (template: string) => string {
  const own = new Set(patterns);
  const wildcards = (words: string[]) => words.filter((word) => word.endsWith(WILDCARD)).length;
  const byWidth = patterns
    .map((pattern) => pattern.split(' '))
    .sort((a, b) => wildcards(b) - wildcards(a));
  return (template) => {
    if (own.has(template)) return template;
    const { length } = template.split(' ');
    return (
      byWidth.find((words) => words.length === length && fitsPattern(template, words))?.join(' ') ??
      template
    );
  };
}
