// Fills the manual page with the commands that `sysdeck --help` lists.

const COMMAND = /^ {2}([^\s,]+(?:, [^\s,]+)*) +(.+)/;
const HEADING = /^(\S.*):$/;

/** `\&` keeps a leading dot or apostrophe from being read as a request. */
const roff = (text) => `\\&${text.replaceAll('\\', '\\e').replaceAll('-', '\\-')}`;

function commandList(help) {
  return help.split('\n').flatMap((line) => {
    const [, names, summary] = COMMAND.exec(line) ?? [];
    if (names) return ['.TP', `.B ${roff(names)}`, roff(summary)];
    const heading = HEADING.exec(line)?.[1];
    return heading ? [`.SS ${roff(heading)}`] : [];
  });
}

export function manualPage(template, { help, version, date }) {
  const values = {
    COMMANDS: commandList(help).join('\n'),
    VERSION: version,
    DATE: date.toISOString().slice(0, 10),
  };
  return template.replace(/@([A-Z]+)@/g, (_, name) => values[name]);
}
