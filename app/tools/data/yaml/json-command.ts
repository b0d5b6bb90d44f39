import type { Command } from 'commander';
import { addExamples } from '../../../platform/terminal/command';
import { handleHistory, type HistoryOptions } from '../../../platform/terminal/history-options';
import { print, warn } from '../../../platform/terminal/output';
import { readDocuments } from '../formats/read';
import { byKey, toJson, type Value } from '../formats/value';
import { toYaml } from '../formats/yaml';
import { respeller } from './spellings';

const TOOL = 'yaml-to-pretty-json';

interface Options extends HistoryOptions {
  reverse?: boolean;
  sortKeys?: boolean;
  convert?: boolean;
}

function sortKeys(value: Value): Value {
  if (Array.isArray(value)) return value.map(sortKeys);
  if (!(value instanceof Map)) return value;
  return new Map([...value].sort(byKey).map(([key, item]) => [key, sortKeys(item)]));
}

async function converted(file: string, { reverse, sortKeys: sorted }: Options) {
  const sources: string[] = [];
  const read = await readDocuments(file, { warn, onYaml: (text) => sources.push(text) });
  const documents = sorted ? read.map(sortKeys) : read;
  return reverse ? toYaml(documents, respeller({ sources })) : toJson(documents, { pretty: true });
}

async function run(files: string[], options: Options): Promise<void> {
  if (await handleHistory(TOOL, options, files)) return;
  if (options.convert) {
    const { writeBeside } = await import('./write-beside');
    const extension = options.reverse ? '.yaml' : '.json';
    return writeBeside(TOOL, files, extension, (file) => converted(file, options));
  }
  for (const [index, file] of (files.length > 0 ? files : ['-']).entries()) {
    if (options.reverse && index > 0) await print('---\n');
    await print(await converted(file, options));
  }
}

export function define(command: Command): void {
  command
    .argument('[file...]', 'by default stdin')
    .option('-r, --reverse', 'turn JSON into YAML instead')
    .option('-S, --sort-keys', 'sort keys instead of keeping their order')
    .option('-c, --convert', 'write NAME.json beside each file, or with -r NAME.yaml')
    .option('--undo [BATCH]', 'take back what -c wrote')
    .action(run);
  addExamples(command, [
    ['yaml-to-pretty-json compose.yaml', 'print a YAML file as JSON'],
    ['yaml-to-pretty-json -r package.json', 'and the other way'],
  ]);
}
