import { ipcMain, type MessagePortMain, type WebContents } from 'electron';
import { z } from 'zod';
import { panelMenu, pickOptions } from '../app/contract/desktop';
import { closeToTray, theme } from '../app/contract/settings';
import type { PageEvents, PageRequests } from './channels';
import { PANELS_URL } from './protocol';

const ARGUMENTS: { [Name in keyof PageRequests]: z.ZodType<Parameters<PageRequests[Name]>> } = {
  connect: z.tuple([]),
  pick: z.tuple([pickOptions]),
  setMenu: z.tuple([panelMenu, theme]),
  setCloseToTray: z.tuple([closeToTray]),
  startAtLogin: z.tuple([z.union([z.boolean(), z.undefined()])]),
};

/** Answers the page's requests, after checking who sent them and what they carry. */
export function answerPage(handlers: PageRequests): void {
  for (const name of Object.keys(ARGUMENTS) as (keyof PageRequests)[]) {
    ipcMain.handle(name, ({ senderFrame }, ...args: unknown[]) => {
      if (!senderFrame?.url.startsWith(PANELS_URL)) throw new Error('unknown sender');
      const handler = handlers[name] as (...checked: unknown[]) => unknown;
      return handler(...ARGUMENTS[name].parse(args));
    });
  }
}

export function tellPage<Name extends keyof PageEvents>(
  page: WebContents | undefined,
  name: Name,
  payload: PageEvents[Name],
  ports: MessagePortMain[] = [],
): void {
  if (page && !page.isDestroyed()) page.postMessage(name, payload, ports);
}
