import { create } from 'zustand';
import type { MediaTool } from '../../../app/contract/media';
import { pick } from '../../lib/pick';
import { attempt } from '../../lib/toasts';

interface MediaState {
  tool: MediaTool;
  paths: string[];
  /** The paths are temporary copies, made by a drop on a browser. */
  copies: boolean;
  /** Changes whenever the plan is to be made afresh. */
  revision: number;
}

export const useMedia = create<MediaState>(() => ({
  tool: 'toogg',
  paths: [],
  copies: false,
  revision: 0,
}));

export function replan(): void {
  useMedia.setState(({ revision }) => ({ revision: revision + 1 }));
}

export function setPaths(paths: string[], copies = false): void {
  useMedia.setState({ paths, copies });
  replan();
}

export function choosePaths(kind: 'files' | 'folder'): void {
  const title = kind === 'folder' ? 'Choose a folder' : 'Choose media files';
  attempt(pick({ title, kind }).then((paths) => paths.length > 0 && setPaths(paths)));
}
