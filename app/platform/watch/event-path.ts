import path from 'node:path';

/** Such as `PROGRA~1` or `LONGFI~2.TXT`. */
const SHORT_NAME = /^[^.]{1,6}~\d+(\.[^.]{0,3})?$/;

/** Windows tells of a watched folder's deletion by its whole path, again and again until closed. */
export function isOwnDeletion(name: string | null): boolean {
  return process.platform === 'win32' && name !== null && path.win32.isAbsolute(name);
}

/** The path to look at for an event in a folder. Where the name is of no use, that is a folder above. */
export function eventPath(folder: string, name: string | null): string {
  if (name === null || isOwnDeletion(name)) return folder;
  const parts = name.split(process.platform === 'win32' ? /[\\/]/ : '/');
  // Windows may give an 8.3 name, and a name that is not UTF-8 may have been decoded with a loss.
  const unusable = parts.findIndex(
    (part) => part.includes('\uFFFD') || (process.platform === 'win32' && SHORT_NAME.test(part)),
  );
  return path.join(folder, ...(unusable < 0 ? parts : parts.slice(0, unusable)));
}

export function isWithin(folder: string, file: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}
