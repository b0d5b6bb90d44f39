import os from 'node:os';
import path from 'node:path';
import { Failure, reasonOf, unlessMissing } from '../../../platform/errors';
import { resolveUserPath, stateDir } from '../../../platform/places';
import { readText } from '../../../platform/text/decode';
import { compileRegex } from '../../../platform/text/regex';

const MAX_BYTES = 2 ** 20;

export const SAMPLE_CONFIG = String.raw`[paths]
# Repeat "scan" for each folder.
scan = ~/projects
scan = ~/bin
# Where the index is kept; by default in Sysdeck's state folder.
# db = ~/.filetag.json

[filter-regexps]
# Matched against the path from the scanned folder, such as /src/main.c.
# A folder ends in /, and one that is skipped is not entered. "include" wins.
skip = /(node_modules|__pycache__|\.venv)/$
skip = \.min\.js$
include = /vendor/ours\.min\.js$
`;

export interface Config {
  scan: string[];
  db: string;
  skip: RegExp[];
  include: RegExp[];
}

function set(config: Config, key: string, value: string, folder: string): void {
  const place = () =>
    value.startsWith('~') ? resolveUserPath(value) : path.resolve(folder, value);
  if (key === '[paths] scan') config.scan.push(place());
  else if (key === '[paths] db') config.db = place();
  else if (key === '[filter-regexps] skip') config.skip.push(compileRegex(value));
  else if (key === '[filter-regexps] include') config.include.push(compileRegex(value));
  else throw new Failure(`${key} is not a setting; -c help prints a sample`);
}

/** An INI library would drop repeated keys, or cut a regex at its `;` or `#`. */
function parseInto(config: Config, text: string, file: string): void {
  let [section, key] = ['', ''];
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw.trim();
    try {
      if (/^([#;]|$)/.test(line)) continue;
      if (/^\[[\w -]+\]$/.test(line)) {
        [section, key] = [line.toLowerCase(), ''];
        continue;
      }
      const [, name, value = line] = /^([\w-]+)\s*[=:]\s*(.*)$/.exec(line) ?? [];
      // An indented line gives one more value to the key above it.
      if (name) key = name.toLowerCase();
      else if (!key || !/^\s/.test(raw)) throw new Failure('expected KEY = VALUE');
      if (value) set(config, `${section} ${key}`.trim(), value, path.dirname(file));
    } catch (error) {
      throw new Failure(`${file}, line ${index + 1}: ${reasonOf(error)}`);
    }
  }
}

/** Reads these files in turn; without any, `~/.filetag.ini` if it exists. */
export async function readConfig(files: string[] = []): Promise<Config> {
  const config: Config = {
    scan: [],
    db: path.join(stateDir(), 'files', 'filetag.json'),
    skip: [],
    include: [],
  };
  for (const file of files) parseInto(config, (await readText(file, MAX_BYTES)).text, file);
  const usual = path.join(os.homedir(), '.filetag.ini');
  const found = files.length === 0 ? await unlessMissing(readText(usual, MAX_BYTES)) : undefined;
  if (found) parseInto(config, found.text, usual);
  return config;
}
