import { app } from 'electron';

const OFF = "Chromium's sandbox is off";

/** Says so if the sandbox is off: in the window where the user had no part in it, else on stderr. */
export function tellOfNoSandbox(report: (problem: string) => void): void {
  if (!app.commandLine.hasSwitch('no-sandbox')) return;
  if (process.getuid?.() === 0) {
    console.warn(`${OFF}, since it cannot run as root.`);
  } else if (process.env.APPIMAGE) {
    // The AppImage's launcher adds the switch by itself where user namespaces are denied.
    report(`${OFF}: this system does not allow it to an AppImage. The deb keeps it on.`);
  } else {
    console.warn(`${OFF}, because of --no-sandbox.`);
  }
}
