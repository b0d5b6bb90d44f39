import { Files } from 'lucide-react';
import { MOD } from '../../lib/desktop';
import type { Panel } from '../../lib/panel';
import { offers } from './offers';
import type { RenameMethod, Tab } from './request';

const action = (tab: Tab, title: string, ...keywords: string[]) => ({
  title,
  request: { tab },
  keywords,
});

const renaming = (method: RenameMethod, title: string, ...keywords: string[]) => ({
  title,
  request: { tab: 'rename', method },
  keywords,
});

export const panel: Panel = {
  id: 'files',
  title: 'Files',
  icon: Files,
  load: () => import('./FilesPanel'),
  offers,
  keys: [{ title: 'Apply the preview', shortcut: `${MOD}Enter` }],
  actions: [
    renaming('pattern', 'Rename files by a pattern', 'regex', 'counter', 'exif', 'date', 'case'),
    renaming('list', 'Rename files from a CSV list', 'spreadsheet', 'table'),
    renaming('hash', 'Rename files by hash', 'hashname'),
    renaming('simple', 'Simplify file names', 'rnm-simple', 'ascii', 'fat', 'safe'),
    renaming('short', 'Shorten long file names', 'rnm-trunc', 'truncate'),
    action('dupes', 'Find duplicate files', 'dupes'),
    action('usage', 'Show disk usage', 'du', 'space', 'largest'),
    action('kinds', 'List files by language or kind', 'filetag'),
    action('checksums', 'Verify or write checksums', 'sha256', 'md5', 'digest'),
    action('text', 'Inspect or convert text files', 'repr', 'encoding', 'bom', 'crlf'),
    action('replace', 'Replace text across files', 'pysed', 'regex', 'sed'),
    action('tracks', 'Fill a player or a stick with tracks', 'pick-tracks', 'music', 'mp3'),
    action('crypt', 'Encrypt or decrypt files', 'crypt', 'passphrase'),
    action('download', 'Download a file and check it', 'wgets', 'wget', 'sha256'),
    action('history', 'Undo a change to files', 'history', 'journal'),
  ],
};
