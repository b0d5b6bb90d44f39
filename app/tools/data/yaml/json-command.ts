import type { Command } from 'commander';
import { addExamples } from '../../../platform/terminal/command';
import { print, warn } from '../../../platform/terminal/output';
import { readDocuments } from '../formats/read';
import { byKey, toJson, type Value } from '../formats/value';
import { toYaml } from '../formats/yaml';
import { respeller } from './spellings';

function sortKeys(value: Value): Value {
  if (Array.isArray(value)) return value.map(sortKeys);
  if (!(value instanceof Map)) return value;
  return new Map([...value].sort(byKey).map(([key, item]) => [key, sortKeys(item)]));
}

export function define(command: Command): void {
  command
    .argument('[file]', 'by default stdin', '-')
    .option('-r, --reverse', 'turn JSON into YAML instead')
    .option('-S, --sort-keys', 'sort keys instead of keeping their order')
    .action(async (file: string, options: { reverse?: boolean; sortKeys?: boolean }) => {
      const sources: string[] = [];
      const read = await readDocuments(file, { warn, onYaml: (text) => sources.push(text) });
      const documents = options.sortKeys ? read.map(sortKeys) : read;
      await print(
        options.reverse
          ? toYaml(documents, respeller({ sources }))
          : toJson(documents, { pretty: true }),
      );
    });
  addExamples(command, [
    ['yaml-to-pretty-json compose.yaml', 'print a YAML file as JSON'],
    ['yaml-to-pretty-json -r package.json', 'and the other way'],
  ]);
}
