import fs from 'node:fs';
import path from 'node:path';
import { withOpen } from '../../../platform/files/compare';

/** Each tag, and the extensions that give it. */
const SOURCES = {
  py: 'py pyi pyx pyw tac',
  js: 'js mjs cjs jsx coffee',
  ts: 'ts mts cts tsx',
  c: 'c h',
  cpp: 'cc cpp cxx hh hpp hxx',
  cs: 'cs',
  go: 'go',
  rust: 'rs',
  java: 'java',
  kotlin: 'kt kts',
  swift: 'swift',
  ruby: 'rb',
  perl: 'pl pm',
  php: 'php',
  lua: 'lua',
  lisp: 'el lisp scm clj',
  haskell: 'hs',
  ocaml: 'ml mli',
  erlang: 'erl',
  elixir: 'ex exs',
  nim: 'nim',
  zig: 'zig',
  asm: 's asm wat',
  sh: 'sh bash zsh ksh fish',
  powershell: 'ps1',
  bat: 'bat cmd',
  sql: 'sql',
  html: 'html htm xhtml',
  css: 'css scss sass less',
  xml: 'xml xsl xsd',
  json: 'json jsonl ndjson',
  yaml: 'yaml yml',
  toml: 'toml',
  conf: 'conf cfg cnf ini env properties',
  systemd: 'service socket timer mount target',
  terraform: 'tf',
  jinja: 'j2 jinja',
  make: 'mk',
  cmake: 'cmake',
  md: 'md markdown',
  rst: 'rst',
  tex: 'tex',
  txt: 'txt',
  csv: 'csv tsv',
  diff: 'diff patch',
  log: 'log',
};
/** These give their kind, and their format as a second tag. */
const BINARIES = {
  image: 'png jpg jpeg gif webp avif heic bmp ico svg tif tiff xcf psd',
  font: 'ttf otf woff woff2 pcf',
  crypt: 'gpg pgp asc age pem crt key p12',
  audio: 'mp3 ogg opus flac wav m4a m4b aac',
  video: 'mp4 mkv webm mov avi',
  archive: 'zip tar gz tgz bz2 xz zst 7z rar deb rpm iso',
  document: 'pdf epub doc docx odt xls xlsx ods ppt pptx',
};
const INTERPRETERS = {
  py: 'python pypy uv',
  sh: 'sh bash dash ash zsh ksh fish',
  js: 'node nodejs deno bun',
  lisp: 'sbcl guile',
  lua: 'luajit',
  powershell: 'pwsh',
  awk: 'gawk mawk',
};
const NAMES = {
  make: 'makefile gnumakefile',
  docker: 'dockerfile containerfile',
  ruby: 'gemfile rakefile vagrantfile',
  sh: 'pkgbuild apkbuild .bashrc .zshrc .profile .bash_profile',
  conf: '.gitconfig .editorconfig .env',
  txt: 'readme license copying',
};
const SPELLINGS: Record<string, string> = { jpeg: 'jpg', tif: 'tiff' };

/** What may follow the real extension: `app.conf.bak`, `Makefile.in`, `notes.txt.2`. */
const WRAPPERS = /(?<=.)(\.(bak|old|orig|new|in|example|sample|dist|tpl|\d+)|~)+$/;
const FIRST_LINE_BYTES = 200;

function tagsByWord(table: Record<string, string>): Map<string, string> {
  return new Map(
    Object.entries(table).flatMap(([tag, words]) => words.split(' ').map((word) => [word, tag])),
  );
}
const [sources, binaries, interpreters, names] = [
  tagsByWord(SOURCES),
  tagsByWord(BINARIES),
  tagsByWord(INTERPRETERS),
  tagsByWord(NAMES),
];

function interpreterOf(file: string): string | undefined {
  const start = Buffer.alloc(FIRST_LINE_BYTES);
  const size = withOpen(file, 'r', (fd) => fs.readSync(fd, start));
  const words =
    /^\uFEFF?#!(.*)/
      .exec(start.toString('utf8', 0, size))?.[1]
      ?.trim()
      .split(/\s+/) ?? [];
  const program = words
    .map((word) => path.posix.basename(word))
    .find((word) => !/^(env$|-|\w+=)/.test(word));
  const name = /^[a-z]+/.exec(program ?? '')?.[0];
  return name && (interpreters.get(name) ?? name);
}

/** A file's tags, from the first to give any: its extension, its `#!` line, its name. */
export function tagsOfFile(file: string): string[] {
  const name = path.basename(file).toLowerCase().replace(WRAPPERS, '');
  const extension = path.extname(name).slice(1);
  const kind = binaries.get(extension);
  if (kind) return [kind, SPELLINGS[extension] ?? extension];
  const tag =
    sources.get(extension) ??
    interpreterOf(file) ??
    names.get(name) ??
    names.get(path.parse(name).name);
  return tag ? [tag] : [];
}
