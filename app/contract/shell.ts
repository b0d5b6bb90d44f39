import { z } from 'zod';
import { call, event, nothing } from './define';
import { settingsChange, type Settings } from './settings';

export { settings, theme, type Settings, type Theme } from './settings';

/** A place in the app. The panel checks `request` against its own schema. */
export interface Link {
  panel: string;
  request?: unknown;
}

export interface FileItem {
  path: string;
  name: string;
  kind: 'file' | 'folder' | 'other' | 'missing';
  size: number;
}

export interface Listing {
  path: string;
  parent: string | null;
  items: FileItem[];
  /** How many items past the limit were left out. */
  omitted: number;
}

/** One of Sysdeck's own folders, with the size in bytes of each file or folder in it. */
export interface StoredFolder {
  path: string;
  items: { name: string; size: number }[];
}

export const shellContract = {
  name: 'shell',
  calls: {
    settings: call(nothing).returns<Settings>(),
    updateSettings: call(settingsChange).returns(),
    storedData: call(nothing).returns<StoredFolder[]>(),
    /** Lists a folder on the engine's machine; by default the one it was started in. */
    list: call(z.object({ path: z.string().optional() })).returns<Listing>(),
    describe: call(z.object({ paths: z.array(z.string()) })).returns<FileItem[]>(),
    /** Hands over, once, what came up while no window was listening. */
    takePending: call(nothing).returns<{ links: Link[]; problems: string[] }>(),
  },
  events: {
    /** There is something for `takePending`. */
    pending: event<null>(),
    /** A notification that no desktop can show, because the panels are in a browser. */
    notification: event<{ title: string; body: string; link?: Link }>(),
  },
};
