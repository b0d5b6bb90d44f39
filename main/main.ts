import { app, dialog } from 'electron';
import { z } from 'zod';
import type { MenuAction } from '../app/contract/desktop';
import type { Link } from '../app/contract/shell';
import { describeError } from '../app/platform/errors';
import { Background } from './background';
import { engineEnv } from './engine-env';
import { answerPage, tellPage } from './ipc';
import { launchFiles } from './launch-files';
import { startAtLogin, startedHidden } from './login';
import { installMenu } from './menu';
import { pickPaths } from './pick';
import { placeProfile } from './profile';
import { registerScheme, servePanels } from './protocol';
import { tellOfNoSandbox } from './sandbox';
import { Supervisor } from './supervisor';
import { ICON_PATH, MainWindow } from './window';
import { openWindowState } from './window-state';

const handover = z.object({ files: z.array(z.string()) });

async function run(files: string[]): Promise<void> {
  let window: MainWindow | undefined = undefined;
  const connectPage = () => tellPage(window?.page, 'enginePort', null, engine.openPorts());
  const engine = new Supervisor({
    onMessage: (message) => background.receive(message),
    onLost() {
      background.tray.clear();
      connectPage();
    },
    onRestarted: connectPage,
  });
  const report = (problem: string) => engine.send({ kind: 'report', problem });

  function open(link?: Link) {
    if (link) engine.send({ kind: 'open', link });
    window?.show();
  }
  const background = new Background({
    open,
    report,
    call: (call) => engine.send({ kind: 'call', call }),
  });
  const openLogs = (paths: string[]) =>
    open(paths.length > 0 ? { panel: 'logs', request: { paths } } : undefined);

  app.on('second-instance', (_event, _argv, _cwd, data) => {
    openLogs(handover.safeParse(data).data?.files ?? []);
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    openLogs([file]);
  });

  tellOfNoSandbox(report);
  const env = engineEnv(process.env, process.platform, report);
  const [state] = await Promise.all([openWindowState(report), app.whenReady()]);
  // The window need not wait for a slow login shell.
  const started = env.then((found) => engine.start(found));
  servePanels();
  const shown = (window = new MainWindow(state, report));
  const onMenu = (action: MenuAction) => tellPage(shown.page, 'menu', action);
  installMenu([], state.value.theme, onMenu);
  answerPage({
    connect: () => void started.then(connectPage),
    pick: async (options) => (shown.current ? pickPaths(shown.current, options) : []),
    startAtLogin,
    setCloseToTray: (when) => void (background.closeToTray = when),
    setMenu(panels, theme) {
      shown.setTheme(theme);
      installMenu(panels, theme, onMenu);
    },
  });
  app.setAboutPanelOptions({
    applicationName: 'Sysdeck',
    applicationVersion: APP_VERSION,
    iconPath: ICON_PATH,
  });
  if (startedHidden()) background.tray.show();
  else openLogs(files);

  app.on('activate', () => open());
  app.on('window-all-closed', () => background.onWindowClosed());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void Promise.allSettled([engine.stop(), state.flush()]).then(() => app.exit());
  });
}

// Windows shows notifications only under the id of the installer's shortcut.
if (process.platform === 'win32') {
  app.setAppUserModelId(app.isPackaged ? 'app.sysdeck.Sysdeck' : process.execPath);
}
try {
  placeProfile();
  const files = launchFiles(process.argv, process.cwd(), process.defaultApp);
  if (app.requestSingleInstanceLock({ files })) {
    registerScheme();
    void run(files);
  } else {
    app.quit();
  }
} catch (error) {
  dialog.showErrorBox('Sysdeck cannot start', describeError(error));
  app.exit(1);
}
