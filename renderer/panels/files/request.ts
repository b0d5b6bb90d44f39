import { z } from 'zod';

export const request = z.object({
  tab: z.enum([
    'rename',
    'dupes',
    'usage',
    'kinds',
    'checksums',
    'text',
    'replace',
    'tracks',
    'crypt',
    'download',
    'history',
  ]),
  /** For the Rename tab. */
  method: z.enum(['pattern', 'list', 'hash', 'simple', 'short']).optional(),
  /** What the tabs should work on from now. */
  paths: z.array(z.string()).optional(),
  /** The paths are temporary copies, made by a drop on a browser. */
  copies: z.boolean().optional(),
});
export type Request = z.infer<typeof request>;
export type Tab = Request['tab'];
export type RenameMethod = NonNullable<Request['method']>;

/** Names such as SHA256SUMS, MD5SUMS.txt, CHECKSUM and image.iso.sha256. */
export function isSumList(path: string): boolean {
  return /((sha\d*|md5|b2|b3|blake\w*|check)sums?(\.(txt|asc))?|\.(sha\d+|md5|b2|b3))$/i.test(path);
}
