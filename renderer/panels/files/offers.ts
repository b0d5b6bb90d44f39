import type { Dropped, PanelAction } from '../../lib/panel';
import { looksEncrypted } from './crypt/names';
import { isSumList, type RenameMethod, type Tab } from './request';
import { useFiles } from './state';

const NOT_TEXT =
  /\.(jpe?g|png|gif|webp|heic|mp[34]|mkv|mov|pdf|zip|[gx]z|zst|bz2|tar|iso|img|exe|dmg|deb|rpm)$/i;

/** What the tabs can do with dropped items. The tab in view comes first, unless a list is dropped. */
export function offers(dropped: Dropped[]): PanelAction[] {
  const items = dropped.filter(({ kind }) => kind === 'file' || kind === 'folder');
  const [first] = items;
  if (!first) return [];
  const alone = items.length === 1;
  const originals = items.every(({ copy }) => !copy);
  const folders = items.some(({ kind }) => kind === 'folder');
  const text = items.some(({ name }) => !NOT_TEXT.test(name));
  const some = (pattern: RegExp) => items.some(({ name }) => pattern.test(name));
  // A copy of a list has none of its files beside it.
  const list = alone && originals && !folders && isSumList(first.name);
  const fitting: [Tab, string, boolean, RenameMethod?][] = [
    ['rename', 'Rename by a pattern', originals, 'pattern'],
    ['rename', 'Rename by hash', originals, 'hash'],
    ['rename', 'Simplify names', originals && (folders || some(/[^\w.-]/)), 'simple'],
    ['rename', 'Shorten long names', originals && (folders || some(/.{50}/s)), 'short'],
    ['dupes', 'Find duplicates', originals && (folders || !alone)],
    ['usage', 'Show disk usage', alone && (folders || /(^|[._-])du([._-]|$)/i.test(first.name))],
    ['kinds', 'List by language or kind', originals && folders],
    ['checksums', list ? 'Verify these checksums' : 'Compute or compare checksums', true],
    ['text', 'Inspect encoding and line ends', text],
    ['replace', 'Replace text', originals && text],
    ['tracks', 'Fill a player with tracks', originals && (folders || some(/\.(mp3|ogg)$/i))],
    ['crypt', looksEncrypted(first.name) ? 'Decrypt' : 'Encrypt', originals],
    ['download', 'Download into this folder', originals && alone && folders],
  ];
  const inView = useFiles.getState();
  const isInView = ([tab, , , method = inView.method]: (typeof fitting)[number]) =>
    tab === inView.tab && method === inView.method;
  const rank = (offer: (typeof fitting)[number]) =>
    Number(offer[0] === 'checksums' && list) * 2 + Number(isInView(offer));
  // What is in view takes what it can work on, even if that would not be worth an offer.
  const takes = (tab: Tab) =>
    tab === 'usage' ? alone : originals && ['rename', 'kinds', 'tracks'].includes(tab);
  const paths = items.map(({ path }) => path);
  return fitting
    .filter((offer) => offer[2] || (isInView(offer) && takes(offer[0])))
    .sort((a, b) => rank(b) - rank(a))
    .map(([tab, title, , method]) => ({
      title,
      request: { tab, method, paths, copies: !originals },
    }));
}
