import { renderOptions, type Recipe } from '../../../app/contract/templates';

const DEFAULTS = renderOptions.parse({});

/** The arguments of the command that renders what the panel does, from the files as saved. */
export function commandFor(recipe: Recipe, target: string, validate: string): string[] {
  const each = (flag: string, values: string[]) => values.flatMap((value) => [flag, value]);
  const given = (flag: string, value = '', usual = '') => (value === usual ? [] : [flag, value]);
  const when = (flag: string, on: boolean) => (on ? [flag] : []);
  const asJinja = [
    ...when('--strict', recipe.strict),
    ...when('--top-level', recipe.topLevel),
    ...when('--trim-blocks', recipe.trimBlocks),
    ...given('--ls-prefix', recipe.lineStatementPrefix, DEFAULTS.lineStatementPrefix),
    ...given('--lc-prefix', recipe.lineCommentPrefix, DEFAULTS.lineCommentPrefix),
    ...given('--hosts-file', recipe.hostsFile),
    ...given('--hosts-opts', recipe.hostsLayouts.join(), DEFAULTS.hostsLayouts.join()),
  ];
  const asAnsible = [
    '--ansible',
    ...given('--role', recipe.role),
    ...given('--inventory', recipe.inventory),
    ...given('--host', recipe.host),
    ...given('--facts', recipe.facts),
    ...when('--no-facts', !recipe.machineFacts && recipe.facts === undefined),
    ...given('--vault-password-file', recipe.vaultPasswordFile),
  ];
  return [
    'resolve-conf',
    ...given('-f', recipe.template.path ?? recipe.template.name),
    ...each(
      '-c',
      recipe.values.map(({ path, name }) => path ?? name),
    ),
    ...each('--conf-dir', recipe.confDirs),
    ...each('--set', recipe.set),
    ...each('--include-dir', recipe.includeDirs),
    ...(recipe.ansible ? asAnsible : asJinja),
    ...when('--lstrip-blocks', recipe.lstripBlocks),
    ...given('-o', target),
    ...given('--validate', target && validate),
  ];
}
