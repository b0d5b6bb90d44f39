import { Option, type Command } from 'commander';
import type { ChoiceField, Entries, Field } from '../../contract/small-tools/declare';
import { UsageError } from '../../platform/errors';
import { spelling } from './values';

/** Gives what was typed for one field, once the command line has been parsed. */
type Reader = () => Entries[string];

function describe(field: Field): string {
  const remarks = [
    field.help?.replace(/^./, (letter) => letter.toLowerCase()),
    field.kind === 'choice' && Object.keys(field.choices).join(', '),
    'default' in field && `default: ${String(field.default)}`,
    field.kind === 'text' && field.secret && '- asks for it or reads stdin',
    ((field.kind === 'source' && field.stdin) || (field.kind === 'text' && field.long)) &&
      'default: stdin',
  ].filter(Boolean);
  return remarks.length > 0 ? `${field.label} (${remarks.join('; ')})` : field.label;
}

function addOption(command: Command, flag: string, description: string): Reader {
  const option = new Option(flag, description);
  // Commander would take `--no-x` for the opposite of an `--x`.
  option.negate = false;
  command.addOption(option);
  return () => command.getOptionValue(option.attributeName()) as ReturnType<Reader>;
}

function addArgument(command: Command, field: Field): Reader {
  const index = command.registeredArguments.length;
  const many = field.kind === 'list' || (field.kind === 'source' && field.many);
  command.argument(`[${spelling(field)}${many ? '...' : ''}]`, describe(field));
  return () => command.processedArgs[index] as ReturnType<Reader>;
}

function addFlagPerChoice(command: Command, field: ChoiceField): Reader {
  const flags = Object.entries(field.choices).map(([value, { label, flag = `--${value}` }]) => {
    const description = `${field.label}: ${label}${value === field.default ? ' (default)' : ''}`;
    return { value, name: flag.replace(/^.* /, ''), read: addOption(command, flag, description) };
  });
  return () => {
    const [first, second] = flags.filter(({ read }) => read());
    if (first && second) throw new UsageError(`${first.name} cannot go with ${second.name}`);
    return first?.value;
  };
}

function withTextFlag(command: Command, field: Field, flag: string, readFile: Reader): Reader {
  const readText = addOption(command, flag, `The text itself, in place of ${spelling(field)}`);
  return () => {
    const [text, file] = [readText(), readFile()];
    if (typeof text !== 'string') return file;
    if (file === undefined) return { text };
    throw new UsageError(`${spelling({ ...field, flag })} cannot go with ${spelling(field)}`);
  };
}

/** Gives the command an argument or options for a field. */
export function addField(command: Command, field: Field): Reader {
  if (field.kind === 'choice' && !field.flag) return addFlagPerChoice(command, field);
  const read = field.flag
    ? addOption(command, field.flag, describe(field))
    : addArgument(command, field);
  if (field.kind === 'source' && field.textFlag)
    return withTextFlag(command, field, field.textFlag, read);
  if (!field.aliases) return read;
  const same = `The same as ${spelling(field)}`;
  const readers = field.aliases.map((alias) => addOption(command, alias, same));
  const typed = () => [read(), ...readers.map((readAlias) => readAlias())];
  if (field.kind !== 'list')
    return () =>
      typed()
        .reverse()
        .find((entry) => entry !== undefined);
  return () =>
    typed()
      .flat()
      .filter((word) => typeof word === 'string');
}
