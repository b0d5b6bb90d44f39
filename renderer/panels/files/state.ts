import { create } from 'zustand';
import type { RenameMethod, Request, Tab } from './request';

/** A tab that is left sooner than this was only passed on the way to another. */
const PASSING_MS = 1000;

export interface Sources {
  paths: string[];
  copies: boolean;
  /** The tab in which they were chosen. */
  owner: Tab;
  /** Changes whenever the paths are to be read afresh. */
  revision: number;
}

interface FilesState {
  tab: Tab;
  method: RenameMethod;
  /** What all tabs share. A tab starts to read it only when it is shown. */
  chosen?: Sources;
  sources: Partial<Record<Tab, Sources>>;
  /** When the tab in view took up the shared choice, if it did on being shown. */
  takenUpAt?: number;
}

export const useFiles = create<FilesState>(() => ({
  tab: 'rename',
  method: 'pattern',
  sources: {},
}));

/** Goes to a tab, with new paths if there are any; an empty list clears them. */
export function show({ tab, method, paths, copies = false }: Request): void {
  useFiles.setState((state) => {
    const passed = state.tab !== tab && Date.now() - (state.takenUpAt ?? 0) < PASSING_MS;
    const sources = passed ? { ...state.sources, [state.tab]: undefined } : state.sources;
    return {
      tab,
      method: method ?? state.method,
      sources: { ...sources, [tab]: sources[tab] ?? state.chosen },
      takenUpAt: sources[tab] ? undefined : Date.now(),
    };
  });
  if (paths) setPaths(tab, paths, copies);
}

/** Chooses paths for every tab. A browser's copies stay with the one that they were dropped on. */
export function setPaths(tab: Tab, paths: string[], copies = false): void {
  const own = paths.length > 0 ? { paths, copies, owner: tab, revision: Math.random() } : undefined;
  useFiles.setState((state) => ({
    takenUpAt: undefined,
    ...(copies
      ? { sources: { ...state.sources, [tab]: own } }
      : { chosen: own, sources: { [state.tab]: own, [tab]: own } }),
  }));
}

export function refresh(tab: Tab): void {
  useFiles.setState(({ sources }) => ({
    sources: { ...sources, [tab]: sources[tab] && { ...sources[tab], revision: Math.random() } },
  }));
}

/** After `by` has changed files, the other tabs must read them again; and all, if they were moved. */
export function noteChange(by: Tab, before: string[] | undefined, after = before): void {
  useFiles.setState(({ tab, chosen: old, sources }) => {
    const moved = old?.paths === before && after?.some((path, index) => path !== before?.[index]);
    const chosen = old && {
      ...old,
      paths: moved && after ? after : old.paths,
      revision: Math.random(),
    };
    return { chosen, sources: { [tab]: chosen, [by]: moved ? chosen : sources[by] } };
  });
}

export function useSources(tab: Tab): Sources | undefined {
  return useFiles(({ sources }) => sources[tab]);
}
