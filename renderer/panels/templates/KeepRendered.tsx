import { Eye } from 'lucide-react';
import { renderOptions, type RenderOptions, type Workspace } from '../../../app/contract/templates';
import { Button } from '../../components/Button';
import { goTo } from '../../lib/navigation';
import { attempt, showToast } from '../../lib/toasts';
import { saveForRule } from './files';
import { useWorkspace } from './workspace';

const DEFAULTS = renderOptions.parse({});

/** A rule leaves out what is as usual. */
function unless<T>(value: T, usual: T): T | undefined {
  return JSON.stringify(value) === JSON.stringify(usual) ? undefined : value;
}

function jinjaSettings(options: RenderOptions) {
  return {
    strict: unless(options.strict, false),
    'top-level': unless(options.topLevel, false),
    'trim-blocks': unless(options.trimBlocks, false),
    'ls-prefix': unless(options.lineStatementPrefix, DEFAULTS.lineStatementPrefix),
    'lc-prefix': unless(options.lineCommentPrefix, DEFAULTS.lineCommentPrefix),
    'hosts-file': options.hostsFile,
    'hosts-opts': unless(options.hostsLayouts, DEFAULTS.hostsLayouts),
  };
}

function ansibleSettings({
  role,
  inventory,
  host,
  facts,
  machineFacts,
  vaultPasswordFile,
}: RenderOptions) {
  const noFacts = unless(!machineFacts, false);
  return {
    ansible: true,
    role,
    inventory,
    host,
    facts,
    'no-facts': noFacts,
    'vault-password-file': vaultPasswordFile,
  };
}

/** @param sources The other files and folders that the render reads. */
function ruleFor(
  template: string,
  { values, options, target, validate }: Workspace,
  sources: string[],
) {
  const files = values.flatMap(({ path }) => path ?? []);
  const out = target.trim();
  // Includes come from the template's folder, so all of it is watched, but for the output.
  const folder = template.replace(/[^/\\]*$/, '');
  const paths = [
    folder,
    template,
    ...files,
    ...options.confDirs,
    ...options.includeDirs,
    ...sources,
  ];
  const ignore = out.startsWith(folder) ? [`/${out.slice(folder.length)}`] : undefined;
  const render = {
    kind: 'render',
    template,
    values: unless(files, []),
    out,
    validate: unless(validate.trim(), ''),
    'conf-dirs': unless(options.confDirs, []),
    'include-dirs': unless(options.includeDirs, []),
    set: unless(options.set, []),
    'lstrip-blocks': unless(options.lstripBlocks, false),
    ...(options.ansible ? ansibleSettings : jinjaSettings)(options),
  };
  const when = { kind: 'change', paths, ignore, gitignore: false };
  return { name: `Render ${out.replace(/.*[/\\]/, '')}`, when, do: [render] };
}

async function draftRule(sources: string[]): Promise<void> {
  if (useWorkspace.getState().target.trim() === '') {
    showToast({ message: 'Name a target file first: the rule writes the result there.' });
    return;
  }
  if (!(await saveForRule())) return;
  const workspace = useWorkspace.getState();
  const template = workspace.template?.path;
  if (template) goTo({ panel: 'watchers', request: ruleFor(template, workspace, sources) });
}

export function KeepRendered({ sources = [] }: { sources?: string[] }) {
  return (
    <Button icon={Eye} onClick={() => attempt(draftRule(sources))}>
      Render on every change
    </Button>
  );
}
