import { useEffect, useMemo, type Ref } from 'react';
import type { Draft, Preview, Vocabulary } from '../../../app/contract/templates';
import { Badge } from '../../components/Feedback';
import { attempt } from '../../lib/toasts';
import type { Knowledge } from './completion';
import { DraftButtons, DraftEditor } from './DraftEditor';
import type { EditorHandle } from '../../components/CodeEditor';
import { templateLanguage } from './languages';
import { RoleTemplates } from './RoleTemplates';
import styles from './Templates.module.css';
import { isEdited, templates, useWorkspace } from './workspace';

/** What completion draws on. It outlasts a mistake in the values, which leaves no context. */
const learned: Pick<Knowledge, 'context' | 'vocabulary'> = { context: [] };

const vocabularies: Partial<Record<'vocabulary' | 'ansibleVocabulary', Vocabulary>> = {};

function learn({ context }: Preview, ansible: boolean): void {
  if (context.length > 0) learned.context = context;
  const call = ansible ? 'ansibleVocabulary' : 'vocabulary';
  learned.vocabulary = vocabularies[call];
  if (learned.vocabulary) return;
  attempt(templates[call]().then((words) => (learned.vocabulary = vocabularies[call] = words)));
}

interface TemplatePaneProps {
  draft: Draft;
  preview?: Preview;
  editor: Ref<EditorHandle>;
}

export function TemplatePane({ draft, preview, editor }: TemplatePaneProps) {
  const { ansible, role, ...options } = useWorkspace((workspace) => workspace.options);
  const lineStatementPrefix = ansible ? '' : options.lineStatementPrefix;
  const lineCommentPrefix = ansible ? '' : options.lineCommentPrefix;
  const language = useMemo(
    () =>
      templateLanguage(lineStatementPrefix, lineCommentPrefix, () => ({
        ...learned,
        lineStatementPrefix,
      })),
    [lineStatementPrefix, lineCommentPrefix],
  );
  useEffect(() => {
    if (preview) learn(preview, ansible);
  }, [preview, ansible]);
  return (
    <section aria-label="Template" className={styles.template}>
      <div className={styles.bar}>
        <h2>Template</h2>
        {ansible && role !== undefined ? (
          <RoleTemplates path={role} draft={draft} />
        ) : (
          <span className="muted truncate" title={draft.path}>
            {draft.name}
          </span>
        )}
        {isEdited(draft) && <Badge>Edited</Badge>}
        <span className="grow" />
        <DraftButtons draft={draft} />
      </div>
      <DraftEditor
        label="Template text"
        draft={draft}
        language={language}
        placeholder={ansible ? 'listen {{ port }};' : 'listen {{ conf.port }};'}
        problem={preview?.problem}
        editor={editor}
      />
    </section>
  );
}
