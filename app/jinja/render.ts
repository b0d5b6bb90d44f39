// A Jinja2 interpreter. It imports nothing of Sysdeck and does no I/O.
//   syntax/   text to tokens to a tree, and which body each variable belongs to
//   run/      walks the tree: expressions, statements, loops, macros, includes and blocks
//   values/   Python's values, with their operators, methods and formats
//   library/  filters, tests and global functions
//   formats/  what those need of Python's libraries: JSON, YAML, regexes, wrapping
//   ansible/  Ansible's dialect: values that are templates, and its filters, tests and lookups
import { TemplateError } from './errors';
import { Session, type Environment, type Warning } from './run/session';
import { runTemplate } from './run/templates';
import type { Source } from './syntax/lexer';

export interface Rendered {
  text: string;
  /** Where undefined values were used. */
  warnings: Warning[];
}

/** Renders a template as Jinja2 does, or throws a `TemplateError` that has a place. */
export function render(source: Source, environment: Environment): Rendered {
  const session = new Session(environment, source.file);
  const given = (name: string) => {
    const value = environment.variables(name);
    return value === undefined ? session.global(name) : value;
  };
  try {
    const { output } = runTemplate(session, session.compile(source), given);
    return { text: output, warnings: [...session.warnings.values()] };
  } catch (error) {
    // The stack, a string or an integer passed a limit of JavaScript's own.
    if (error instanceof RangeError) {
      throw new TemplateError('a value is too large, or nested too deeply', session.at);
    }
    if (error instanceof TemplateError) error.place ??= session.at;
    throw error;
  }
}
