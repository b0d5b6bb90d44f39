import { acceptCompletion, autocompletion } from '@codemirror/autocomplete';
import { closePercentBrace, jinjaLanguage } from '@codemirror/lang-jinja';
import { json } from '@codemirror/lang-json';
import { yaml } from '@codemirror/lang-yaml';
import { StreamLanguage } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  MatchDecorator,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view';
import { complete, type Knowledge } from './completion';
import styles from './Templates.module.css';

/** Enough for TOML, INI and .env. */
const assignments = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^#.*/)) return 'comment';
    if (stream.sol() && stream.match(/^\[.*\]/)) return 'keyword';
    if (stream.match(/^[\w.-]+(?=\s*=)/)) return 'propertyName';
    if (stream.match(/^("(\\.|[^"])*"|'[^']*')/)) return 'string';
    if (stream.match(/^(-?\d[\w.:-]*|true|false)\b/)) return 'number';
    if (!stream.match(/^\w+/)) stream.next();
    return null;
  },
});

const [YAML, JSON_TEXT] = [yaml(), json()];

export function valuesLanguage(name: string): Extension {
  if (/\.json$/i.test(name)) return JSON_TEXT;
  return /\.(toml|ini|env)$|^\.env\./i.test(name) ? assignments : YAML;
}

/** The Jinja grammar knows nothing of line statements and line comments. */
function linePrefixes(statement: string, comment: string): Extension {
  const quoted = (prefix: string) => (prefix ? prefix.replace(/\W/g, '\\$&') : '(?!)');
  const marks = new MatchDecorator({
    regexp: new RegExp(`(${quoted(comment)}.*)|^\\s*${quoted(statement)}.*`, 'g'),
    decoration: (match) => Decoration.mark({ class: match[1] ? 'muted' : styles.lineStatement }),
  });
  return ViewPlugin.define(
    (view) => ({
      marks: marks.createDeco(view),
      update(update: ViewUpdate) {
        this.marks = marks.updateDeco(update, this.marks);
      },
    }),
    { decorations: (plugin) => plugin.marks },
  );
}

/** @param known Is asked at each completion, so the editor need not be set up again. */
export function templateLanguage(
  statement: string,
  comment: string,
  known: () => Knowledge,
): Extension {
  return [
    jinjaLanguage,
    closePercentBrace,
    EditorView.lineWrapping,
    linePrefixes(statement, comment),
    autocompletion({ override: [(at) => complete(at, known())], icons: false }),
    keymap.of([{ key: 'Tab', run: acceptCompletion }]),
  ];
}
