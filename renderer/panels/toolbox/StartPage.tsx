import { SearchX } from 'lucide-react';
import { smallTools } from '../../../app/contract/small-tools';
import { isEntered } from '../../../app/contract/small-tools/declare';
import { EmptyState } from '../../components/Feedback';
import { SectionHeading } from '../../components/Layout';
import { walkWithArrows } from '../../lib/focus';
import { useCall } from '../../lib/use-call';
import { toolbox } from './client';
import { PasteBox } from './PasteBox';
import type { Group } from './search';
import styles from './StartPage.module.css';
import { openTool, useToolbox } from './state';
import { ToolIcon } from './ToolIcon';

function Cards({ heading, tools }: Group) {
  return (
    <section aria-label={heading}>
      <SectionHeading title={heading} />
      <div className={styles.cards} onKeyDown={walkWithArrows}>
        {tools.map((name) => (
          <button key={name} type="button" className={styles.card} onClick={() => openTool(name)}>
            <span className={styles.emblem}>
              <ToolIcon name={name} />
            </span>
            <span className="grow">
              <strong>{smallTools[name].title}</strong>
              <small>{smallTools[name].summary}</small>
            </span>
          </button>
        ))}
      </div>
    </section>
  );
}

/** The box that finds a tool for any input, and the tools themselves, recent ones first. */
export function StartPage({ groups }: { groups: Group[] }) {
  const search = useToolbox((state) => state.search.trim());
  const hasInput = useToolbox((state) => isEntered(state.pasted));
  const { value: recent = [] } = useCall(toolbox.recent, {});
  const withRecent =
    search || recent.length === 0 ? groups : [{ heading: 'Recent', tools: recent }, ...groups];
  return (
    <div className={styles.page}>
      {!search && <PasteBox />}
      {(search || !hasInput) && withRecent.map((group) => <Cards key={group.heading} {...group} />)}
      {groups.length === 0 && (
        <EmptyState icon={SearchX} title="No tool matches">
          Try what it works on, such as “token” or “date”. To query or convert data, open Data.
        </EmptyState>
      )}
    </div>
  );
}
