import type { Draft } from '../../../app/contract/templates';
import { Select } from '../../components/Form';
import { attempt } from '../../lib/toasts';
import { useCall } from '../../lib/use-call';
import { openTemplate } from './files';
import styles from './Templates.module.css';
import { templates, useView } from './workspace';

/** The open template, as a choice among those of its role. */
export function RoleTemplates({ path, draft }: { path: string; draft: Draft }) {
  const revision = useView((view) => view.revision);
  const input = { path, revision };
  const { value: role } = useCall(templates.role, input);
  const listed =
    role?.templates.map(({ name, path: file }) => ({ value: file, label: name })) ?? [];
  const open = draft.path ?? '';
  const choices = listed.some(({ value }) => value === open)
    ? listed
    : [{ value: open, label: draft.name }, ...listed];
  return (
    <>
      <span className="muted truncate" title={path}>
        {role?.name}
      </span>
      <Select
        aria-label="Template of the role"
        className={styles.roleTemplates}
        value={open}
        choices={choices}
        onChange={(file) => attempt(openTemplate(file))}
      />
    </>
  );
}
