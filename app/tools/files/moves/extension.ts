const CONTENTS = String.raw`(?:\.pkg)?\.tar|\.[a-z]{2,4}|\.(?:jsonl|ndjson|fast[aq])`;
const WRAPPERS = String.raw`\.(?:gz|bz2|xz|zst|lz4?|lzma|lzo|br|z|gpg|age|asc|sig)`;
const WHOLE = new RegExp(
  String.raw`(?<=.)(?:(?:${CONTENTS})?(?:${WRAPPERS})+|\.d\.[cm]?ts|\.min\.(?:js|css))$`,
  'is',
);

/** A name's stem and its extension, with the dot. `whole` keeps `.tar.gz` and its like together. */
export function splitName(name: string, whole: boolean): [stem: string, extension: string] {
  const dot = (whole ? WHOLE.exec(name)?.index : undefined) ?? name.lastIndexOf('.');
  return dot > 0 ? [name.slice(0, dot), name.slice(dot)] : [name, ''];
}

/** `photo (2).jpg` for the first try. */
export function numbered(name: string, tries: number): string {
  const [stem, extension] = splitName(name, true);
  return `${stem} (${tries + 1})${extension}`;
}
