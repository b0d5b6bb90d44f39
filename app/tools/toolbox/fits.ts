import path from 'node:path';
import { panelToolNames, smallTools } from '../../contract/small-tools';
import type { Source } from '../../contract/small-tools/declare';
import { entryForFiles, fieldForFiles } from '../../contract/small-tools/files';
import type { Fit } from '../../contract/toolbox';
import { recognize } from './recognize';
import { runTool } from './run';
import { MIB, readInput, textOf } from './sources';
import { visible } from './tool';

/** Longer input is offered by its name and to the general tools, without a look inside. */
const MAX_RECOGNIZED_BYTES = 8 * MIB;
const ANSWER_CHARACTERS = 240;
const MOST_QR_CHARACTERS = 2000;
const HOST = /^(?:https:\/\/\S+|(?:[a-z\d-]+\.)+[a-z]{2,}(?::\d+)?)$/i;

/** The fit with the start of its result, or nothing if the tool refuses the input. */
async function tried(fit: Fit): Promise<Fit[]> {
  try {
    const { gist, output } = await runTool(fit.tool, fit.entries, {});
    const text = gist ?? (typeof output === 'string' ? output : '');
    const line = text
      .slice(0, ANSWER_CHARACTERS)
      .trim()
      .replace(/\s*\n\s*/g, ' · ');
    return [{ ...fit, answer: visible(line.replace(/\s+/g, ' ')) }];
  } catch {
    return [];
  }
}

function forAnyInput(source: Source): Fit[] {
  return [
    { tool: 'base64', action: 'Encode as base64', entries: { source } },
    { tool: 'hex', action: 'Encode as hex', entries: { source } },
  ];
}

function forAnyText(source: Source): Fit[] {
  return [
    { tool: 'regex', action: 'Try a regex on it', entries: { source } },
    { tool: 'diff', action: 'Compare it', entries: { before: source } },
  ];
}

function forPastedText(text: string): Fit[] {
  const [source, trimmed] = [{ text }, text.trim()];
  const severalLines = trimmed.includes('\n');
  if (trimmed.startsWith('data:image/')) return [];
  const fits: (Fit | false)[] = [
    HOST.test(trimmed) && {
      tool: 'openssl-fingerprint',
      action: 'Ask it for its certificate',
      entries: { source: { host: trimmed } },
    },
    !severalLines &&
      /\\[dwsb.]|\[.+\][*+{]|\.[*+]|^\^|\(\?/.test(text) && {
        tool: 'regex',
        action: 'Try it as a regex',
        entries: { pattern: text },
      },
    ...forAnyInput(source),
    { tool: 'urlencode', action: 'Encode for a URL', entries: { text } },
    text.length <= MOST_QR_CHARACTERS && {
      tool: 'qr',
      action: 'Make a QR code',
      entries: { text },
    },
    ...forAnyText(source),
    severalLines && { tool: 'pysort', action: 'Sort the lines', entries: { source } },
    severalLines && { tool: 'exclip', action: 'Join into one line', entries: { source } },
    !severalLines && { tool: 'hhash', action: 'Hash as words', entries: { texts: [text] } },
  ];
  return fits.filter((fit) => fit !== false);
}

function byFileName(paths: string[]): Fit[] {
  const names = paths.map((file) => path.basename(file));
  return panelToolNames.flatMap((tool) => {
    const found = fieldForFiles(smallTools[tool], names);
    if (!found) return [];
    const entries = { [found.name]: entryForFiles(found.field, paths) };
    return [{ tool, action: tool === 'qr' ? 'Read the QR code' : smallTools[tool].title, entries }];
  });
}

async function fitsOfFiles(source: { paths: string[] }): Promise<{ likely: Fit[]; others: Fit[] }> {
  const [first = '', second, third] = source.paths;
  const named = byFileName(source.paths);
  const likely = named.filter(({ tool }) => tool === 'qr');
  if (second !== undefined) {
    const entries = { before: { paths: [first] }, after: { paths: [second] } };
    const pair: Fit[] = third ? [] : [{ tool: 'diff', action: 'Compare the two', entries }];
    return { likely, others: [...pair, ...named] };
  }
  const text = await readInput(source, MAX_RECOGNIZED_BYTES)
    .then(textOf)
    .catch(() => undefined);
  const general = [...forAnyInput(source), ...(text === undefined ? [] : forAnyText(source))];
  return {
    likely: [...likely, ...recognize(text ?? '', source)],
    others: [...named.filter(({ tool }) => !general.some((fit) => fit.tool === tool)), ...general],
  };
}

/** The tools that the input is clearly meant for, with their answers, and then those that take it. */
export async function findFits(source: Source): Promise<Fit[]> {
  const text = 'text' in source ? source.text : '';
  const { likely, others } =
    'paths' in source
      ? await fitsOfFiles(source)
      : {
          likely: text.length <= MAX_RECOGNIZED_BYTES ? recognize(text, source) : [],
          others: forPastedText(text),
        };
  const answered = (await Promise.all(likely.map(tried))).flat();
  const isRepeat = ({ tool, action }: Fit) =>
    answered.some(
      (fit) => fit.action === action || (fit.tool === tool && action === smallTools[tool].title),
    );
  return [...answered, ...others.filter((fit) => !isRepeat(fit))];
}
