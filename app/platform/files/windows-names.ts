// Node reaches files by a kind of path that skips Windows' checks of names. It can so make a file
// that Explorer and most other programs cannot open, rename or delete.

/** After a colon, NTFS would take the rest for a hidden stream of another file. */
const REFUSED = /[<>:"|?*\\]/;
const DEVICE = /^(?:CON|PRN|AUX|NUL|(?:COM|LPT)[1-9¹²³])(?= *(?:\.|$))/i;

/** On Windows, what is wrong with a new file's name, in words that follow "the name". */
export function whyWindowsRefuses(name: string): string | undefined {
  if (process.platform !== 'win32') return undefined;
  const [sign] = REFUSED.exec(name) ?? [];
  if (sign) return `has a ${sign}, which Windows does not allow`;
  if (/[^ -\uffff]/.test(name)) return 'has a control character, which Windows does not allow';
  if (/[. ]$/.test(name)) return 'ends in a dot or a space, which Windows does not allow';
  const [device] = DEVICE.exec(name) ?? [];
  return device && `means the device ${device.toUpperCase()} to Windows`;
}
