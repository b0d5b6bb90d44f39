import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import type { ContextNode, Vocabulary } from '../../../app/contract/templates';

export interface Knowledge {
  context: ContextNode[];
  vocabulary?: Vocabulary;
  lineStatementPrefix: string;
}

const TAGS =
  `for endfor if elif else endif set endset macro endmacro call endcall filter endfilter with
  endwith raw endraw include import from extends block endblock do break continue comment_out_if
  comment_out_end`.split(/\s+/);
const LOOP_FIELDS = `index index0 revindex revindex0 first last length previtem nextitem depth cycle
  changed`.split(/\s+/);
const STEP = /\.\w+|\[[^\]]+\]/g;
const PATH = String.raw`([a-zA-Z_]\w*)((?:${STEP.source})*)`;

const leaf = (key: string, summary = ''): ContextNode => ({ key, step: `.${key}`, summary });
const words = (labels: string[] = [], type: string) => labels.map((label) => ({ label, type }));

function follow(variables: ContextNode[], name = '', steps = ''): ContextNode | undefined {
  let node = variables.filter(({ key }) => key === name).at(-1);
  for (const step of steps.match(STEP) ?? []) {
    const wanted = step.replace(/^\.|^\[['"]?|['"]?\]$/g, '');
    node = node?.children?.find(({ key }) => key === wanted);
  }
  return node;
}

/** The context, and what the text so far has set. A loop's variable looks like its first item. */
function variablesAt(before: string, { context }: Knowledge): ContextNode[] {
  const variables = [...context];
  const binding = new RegExp(String.raw`\b(for|set) +([\w, ]+?) *(?: in |=) *(?:${PATH})?`, 'g');
  for (const [, tag, targets = '', name, steps] of before.matchAll(binding)) {
    const names = targets.split(/ *, */);
    const source = names.length === 1 ? follow(variables, name, steps) : undefined;
    const shape = tag === 'for' ? source?.children?.find(({ step }) => step === '[0]') : source;
    variables.push(...names.map((key) => ({ ...leaf(key), ...shape, key })));
    if (tag === 'for')
      variables.push({ ...leaf('loop'), children: LOOP_FIELDS.map((key) => leaf(key)) });
  }
  return variables;
}

/** The text of the tag that is open at the end of `before`, if one is. */
export function openTag(before: string, linePrefix: string) {
  const start = Math.max(before.lastIndexOf('{{'), before.lastIndexOf('{%'));
  const text = before.slice(start + 2);
  if (start >= 0 && !/[%}]\}/.test(text)) return { text, statement: before[start + 1] === '%' };
  const line = before.slice(before.lastIndexOf('\n') + 1).trimStart();
  if (linePrefix === '' || !line.startsWith(linePrefix)) return undefined;
  return { text: line.slice(linePrefix.length), statement: true };
}

function fieldOption({ key, step, summary }: ContextNode): Completion {
  const option = { label: key, detail: summary, type: 'property' };
  if (step.startsWith('.')) return option;
  // A key that cannot follow a dot takes the dot's place, in brackets.
  return {
    ...option,
    apply(view, _, from, to) {
      const selection = { anchor: from - 1 + step.length };
      view.dispatch({ changes: { from: from - 1, to, insert: step }, selection });
    },
  };
}

export function complete(at: CompletionContext, knowledge: Knowledge): CompletionResult | null {
  const before = at.state.sliceDoc(0, at.pos);
  const tag = openTag(before, knowledge.lineStatementPrefix);
  if (!tag || /['"]/.test(tag.text.replace(/'[^']*'|"[^"]*"/g, ''))) return null;
  const word = /\w*$/.exec(tag.text)?.[0] ?? '';
  const lead = tag.text.slice(0, tag.text.length - word.length);
  const offer = (options: Completion[]) => ({
    from: at.pos - word.length,
    options,
    validFor: /^\w*$/,
  });
  const { vocabulary } = knowledge;
  if (lead.endsWith('.')) {
    const [, name, steps] = new RegExp(`${PATH}\\.$`).exec(lead) ?? [];
    return offer(
      follow(variablesAt(before, knowledge), name, steps)?.children?.map(fieldOption) ?? [],
    );
  }
  if (word === '' && !at.explicit) return null;
  if (/\|\s*$/.test(lead)) return offer(words(vocabulary?.filters, 'function'));
  if (/\bis\s+(not\s+)?$/.test(lead)) return offer(words(vocabulary?.tests, 'function'));
  if (tag.statement && /^[-+]?\s*$/.test(lead)) return offer(words(TAGS, 'keyword'));
  const details = new Map(variablesAt(before, knowledge).map(({ key, summary }) => [key, summary]));
  const variables = [...details].map(([label, detail]) => ({
    label,
    detail,
    type: 'variable',
    boost: 1,
  }));
  return offer([...variables, ...words(vocabulary?.functions, 'function')]);
}
