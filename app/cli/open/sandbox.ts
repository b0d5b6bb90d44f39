// Why Chromium cannot make its sandbox on Linux, and how to allow it.
import fs from 'node:fs';
import path from 'node:path';

/** Chromium's last words when it has neither a user namespace nor its setuid helper. */
const NO_SANDBOX = /The SUID sandbox helper binary was found|No usable sandbox/;
const APPARMOR_SWITCH = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';
const PROFILE = '/etc/apparmor.d/sysdeck-electron';

const shellWord = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

function restrictedByAppArmor(switchFile: string): boolean {
  return fs.existsSync(switchFile) && fs.readFileSync(switchFile, 'utf8').trim() === '1';
}

function profileCommands(program: string): string[] {
  // AppArmor reads the path as a glob.
  const literal = program.replace(/[\\"*?[\]{}^]/g, '\\$&');
  const profile = `abi <abi/4.0>, profile sysdeck-electron "${literal}" flags=(unconfined) { userns, }`;
  return [
    `printf '%s\\n' ${shellWord(profile)} | sudo tee ${PROFILE}`,
    `sudo apparmor_parser --replace ${PROFILE}`,
  ];
}

function helperCommands(program: string): string[] {
  const helper = shellWord(path.join(path.dirname(program), 'chrome-sandbox'));
  return [`sudo chown root ${helper}`, `sudo chmod 4755 ${helper}`];
}

/** Undefined unless `stderr`, of the Electron at `program`, says that it got no sandbox. */
export function sandboxFault(
  program: string,
  stderr: string,
  switchFile = APPARMOR_SWITCH,
): { problem: string; advice: string } | undefined {
  if (!NO_SANDBOX.test(stderr)) return undefined;
  const appArmor = restrictedByAppArmor(switchFile);
  const commands = (appArmor ? profileCommands : helperCommands)(fs.realpathSync(program));
  return {
    problem: `${appArmor ? 'AppArmor' : 'This system'} denies Electron its sandbox`,
    advice: `To allow the sandbox, and get the window next time:\n  ${commands.join('\n  ')}\n`,
  };
}
