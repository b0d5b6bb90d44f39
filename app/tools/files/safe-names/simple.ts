import { digestBytes } from '../../../platform/files/digest';
import { spellHash } from '../hashname/naming';
import { splitName } from '../moves/extension';

const MAX_LENGTH = 100;
const KEPT_OF_STEM = 90;
const HASH_LENGTH = 4;

/** In fgtk's order, which matters. */
const REPLACEMENTS: [RegExp, string][] = [
  [/[\\/?*;]/g, '_'],
  [/^\.+/, '_'],
  [/:/g, '-_'],
  [/</g, '('],
  [/>/g, ')'],
  [/[|!"]/g, '-'],
  [/#/g, 'N'],
  [/[',\p{Cc}]/gu, ''],
  [/\.+$/, '_'],
  [/\s+$/, ''],
  [/\s/g, '_'],
];

/** Replaces what some file system or shell would trip over. */
export function replaceUnsafe(name: string): string {
  return REPLACEMENTS.reduce((text, [found, instead]) => text.replace(found, instead), name);
}

/** `rnm-simple`'s name for one that is in ASCII already. */
export function simplify(ascii: string): string {
  const name = replaceUnsafe(ascii);
  const [stem, extension] = splitName(name, false);
  const hashOf = (text: string) =>
    spellHash(digestBytes(Buffer.from(text), 'fgtk'), 'fgtk').slice(0, HASH_LENGTH);
  // With a long extension a shortened name is still over the limit, and must not be hashed again.
  const isShortened = stem.length === KEPT_OF_STEM + 1 + HASH_LENGTH && stem[KEPT_OF_STEM] === '.';
  if (name.length <= MAX_LENGTH || isShortened) return name;
  return `${stem.slice(0, KEPT_OF_STEM)}.${hashOf(stem)}${extension}`;
}
