import * as electron from 'electron';
import { ENGINE_PORT_MESSAGE } from '../app/contract/engine-port';
import type { DesktopBridge } from '../app/contract/desktop';
import type { PageEvents, PageRequests } from './channels';

const { contextBridge, ipcRenderer } = electron;

declare const window: { postMessage(message: string, origin: string, ports: unknown[]): void };

function ask<Name extends keyof PageRequests>(name: Name, ...args: Parameters<PageRequests[Name]>) {
  return ipcRenderer.invoke(name, ...args) as Promise<Awaited<ReturnType<PageRequests[Name]>>>;
}

function listen<Name extends keyof PageEvents>(
  name: Name,
  listener: (payload: PageEvents[Name], ports: unknown[]) => void,
) {
  ipcRenderer.on(name, (event, payload: PageEvents[Name]) => listener(payload, event.ports));
}

// A port cannot cross the context bridge, but a window message can carry it.
listen('enginePort', (_, ports) => window.postMessage(ENGINE_PORT_MESSAGE, '*', ports));

const bridge: DesktopBridge<File> = {
  connect: () => void ask('connect'),
  pathOf(file) {
    // Electron 29 replaced `file.path` with `webUtils`.
    const { webUtils } = electron as Partial<typeof electron>;
    return webUtils ? webUtils.getPathForFile(file) : (file as File & { path: string }).path;
  },
  pick: (options) => ask('pick', options),
  setMenu: (panels, theme) => void ask('setMenu', panels, theme),
  setCloseToTray: (when) => void ask('setCloseToTray', when),
  startAtLogin: (enabled) => ask('startAtLogin', enabled),
  onMenu: (listener) => listen('menu', (action) => listener(action)),
};

contextBridge.exposeInMainWorld('desktop', bridge);
