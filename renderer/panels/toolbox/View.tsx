import { House, Search } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { Fragment, useEffect, useRef, type KeyboardEvent } from 'react';
import { smallTools, type ToolName } from '../../../app/contract/small-tools';
import { TextInput } from '../../components/Form';
import { PanelFrame } from '../../components/Layout';
import { MOD } from '../../lib/desktop';
import { usePanelVisible } from '../../lib/navigation';
import { groupsFor, type Group } from './search';
import { StartPage } from './StartPage';
import { openTool, useToolbox } from './state';
import { ToolIcon } from './ToolIcon';
import { ToolPage } from './ToolPage';
import styles from './View.module.css';

export { handle } from './requests';

const START = 'start';

function SearchBox({ best }: { best: ToolName | undefined }) {
  const search = useToolbox((state) => state.search);
  const visible = usePanelVisible();
  const input = useRef<HTMLInputElement>(null);
  const searchWanted = useToolbox((state) => state.searchWanted);
  useEffect(() => {
    if (!searchWanted || !visible) return;
    input.current?.focus();
    input.current?.select();
    useToolbox.setState({ searchWanted: false });
  }, [searchWanted, visible]);
  useEffect(() => {
    if (!visible) return;
    function focusOnKey(event: globalThis.KeyboardEvent) {
      if (event.key !== 'f' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      useToolbox.setState({ searchWanted: true });
    }
    window.addEventListener('keydown', focusOnKey);
    return () => window.removeEventListener('keydown', focusOnKey);
  }, [visible]);
  function onKeyDown(event: KeyboardEvent) {
    if (event.key === 'Escape') useToolbox.setState({ search: '' });
    if (event.key !== 'Enter' || !search.trim() || !best) return;
    // The tool's first field takes the focus, and must not take this key with it.
    event.preventDefault();
    event.stopPropagation();
    openTool(best);
  }
  return (
    <div className={styles.search}>
      <Search aria-hidden />
      <TextInput
        ref={input}
        role="searchbox"
        aria-label="Find a tool"
        placeholder="Find a tool"
        value={search}
        onChange={(text) => useToolbox.setState({ search: text })}
        onKeyDown={onKeyDown}
      />
      {!search && <kbd aria-hidden>{MOD}F</kbd>}
    </div>
  );
}

function ToolList({ groups, chosen }: { groups: Group[]; chosen: ToolName | undefined }) {
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    list.current?.querySelector('[data-state=active]')?.scrollIntoView({ block: 'nearest' });
  }, [chosen]);
  return (
    <Tabs.List ref={list} aria-label="Tools" className={styles.list}>
      <Tabs.Trigger value={START} onClick={() => openTool(undefined)}>
        <House aria-hidden />
        Start
      </Tabs.Trigger>
      {groups.map(({ heading, tools }) => (
        <Fragment key={heading}>
          <div aria-hidden className={styles.heading}>
            {heading}
          </div>
          {tools.map((name) => (
            <Tabs.Trigger key={name} value={name} onClick={() => openTool(name)}>
              <ToolIcon name={name} />
              {smallTools[name].title}
            </Tabs.Trigger>
          ))}
        </Fragment>
      ))}
      {groups.length === 0 && (
        <div aria-hidden className={styles.heading}>
          No match
        </div>
      )}
    </Tabs.List>
  );
}

export function View() {
  const chosen = useToolbox((state) => state.chosen);
  const groups = groupsFor(useToolbox((state) => state.search));
  const visible = usePanelVisible();
  useEffect(() => useToolbox.setState({ visible }), [visible]);
  return (
    <PanelFrame title="Toolbox" tools={<SearchBox best={groups[0]?.tools[0]} />}>
      <Tabs.Root
        className={styles.toolbox}
        orientation="vertical"
        value={chosen ?? START}
        onValueChange={(name) =>
          useToolbox.setState({ chosen: name === START ? undefined : (name as ToolName) })
        }
      >
        <ToolList groups={groups} chosen={chosen} />
        <Tabs.Content value={chosen ?? START} tabIndex={-1} className={styles.content}>
          {chosen ? <ToolPage key={chosen} name={chosen} /> : <StartPage groups={groups} />}
        </Tabs.Content>
      </Tabs.Root>
    </PanelFrame>
  );
}
