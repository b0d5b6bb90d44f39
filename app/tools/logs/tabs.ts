import path from 'node:path';
import type { TabInfo } from '../../contract/logs';
import type { Workspace } from '../../contract/logs-workspace';
import { kindByPrefix } from '../../logs/source/kinds';
import { Failure } from '../../platform/errors';
import type { OpenWorkspace } from './open-workspace';
import { isBlank, keyOf } from './workspaces';

/** Each tab that has been shown keeps an index and threads. */
const MAX_TABS = 30;

interface Tab {
  id: number;
  /** Its workspace, until it is first shown. */
  stored: Workspace;
  opened?: OpenWorkspace;
}

/** The open investigations, as they are stored: the active one, and those on either side of it. */
export interface StoredTabs {
  current: Workspace;
  before?: Workspace[];
  after?: Workspace[];
}

const workspaceOf = ({ opened, stored }: Tab) => opened?.workspace ?? stored;

function titleOf({ title, inputs }: Workspace): string {
  const [first, ...others] = inputs;
  if (title) return title;
  if (!first) return 'Empty';
  const key = keyOf(first);
  const byEnd = path.isAbsolute(key) || kindByPrefix(key)?.table;
  const name = byEnd ? path.basename(key) : key;
  return others.length > 0 ? `${name} +${others.length}` : name;
}

/** The open investigations. One is active, and a tab's sources are opened when it first is. */
export class Tabs {
  #tabs: Tab[];
  #active: Tab;
  #lastId = 0;

  constructor(
    { current, before = [], after = [] }: StoredTabs,
    private readonly open: (workspace: Workspace) => OpenWorkspace,
  ) {
    this.#tabs = [...before, current, ...after].map((stored) => ({ id: ++this.#lastId, stored }));
    this.#active = this.#tabs[before.length]!;
  }

  get active(): OpenWorkspace {
    return (this.#active.opened ??= this.open(this.#active.stored));
  }

  get stored(): StoredTabs {
    const [all, at] = [this.#tabs.map(workspaceOf), this.#tabs.indexOf(this.#active)];
    return { current: all[at]!, before: all.slice(0, at), after: all.slice(at + 1) };
  }

  state(): { tabs: TabInfo[]; tab: number } {
    const tabs = this.#tabs.map((tab) => ({
      id: tab.id,
      title: titleOf(workspaceOf(tab)),
      blank: isBlank(workspaceOf(tab)),
    }));
    return { tabs, tab: this.#active.id };
  }

  /** The id of the first tab whose workspace fits. */
  find(fits: (workspace: Workspace) => boolean): number | undefined {
    return this.#tabs.find((tab) => fits(workspaceOf(tab)))?.id;
  }

  show(id: number): void {
    this.#active = this.#tab(id);
  }

  add(stored: Workspace): void {
    if (this.#tabs.length >= MAX_TABS)
      throw new Failure(`${MAX_TABS} tabs are open, which is the limit; close one first`);
    this.#tabs.push((this.#active = { id: ++this.#lastId, stored }));
  }

  /**
   * @param instead Takes the place of the last tab.
   * @returns What the tab held, and the end of its session.
   */
  close(id: number, instead: Workspace): { workspace: Workspace; ended?: Promise<void> } {
    const tab = this.#tab(id);
    if (this.#tabs.length === 1) this.add(instead);
    const at = this.#tabs.indexOf(tab);
    this.#tabs = this.#tabs.filter((other) => other !== tab);
    if (tab === this.#active) this.#active = this.#tabs[at] ?? this.#tabs[at - 1]!;
    return { workspace: workspaceOf(tab), ended: tab.opened?.session.close() };
  }

  async dispose(): Promise<void> {
    await Promise.all(this.#tabs.flatMap(({ opened }) => opened?.session.close() ?? []));
  }

  #tab(id: number): Tab {
    const tab = this.#tabs.find((one) => one.id === id);
    if (!tab) throw new Failure('that tab is no longer open');
    return tab;
  }
}
