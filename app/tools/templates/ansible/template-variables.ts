import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { formatTime, localMoment, now } from '../../../jinja/ansible/library/dates';
import type { Value } from '../../../jinja/values/model';
import { lookUp } from '../../../jinja/values/signature';
import type { Settings } from './settings';

function ownerName(uid?: number): string {
  try {
    const user = os.userInfo();
    if (uid === undefined || uid === user.uid) return user.username;
    const accounts = fs
      .readFileSync('/etc/passwd', 'utf8')
      .split('\n')
      .map((line) => line.split(':'));
    return accounts.find((fields) => fields[2] === String(uid))?.[0] ?? String(uid);
  } catch {
    return String(uid ?? '');
  }
}

/** `ansible_managed`, and the other variables that describe the template itself. */
export function templateVariables(
  name: string,
  file: string | undefined,
  { managed }: Settings,
): Record<string, Value> {
  const stats = file === undefined ? undefined : fs.statSync(file, { throwIfNoEntry: false });
  const changed = stats?.mtimeMs ?? Date.now();
  const fields = { host: os.hostname(), uid: ownerName(stats?.uid), file: name };
  const filled = managed.replace(/\{\{|\}\}|\{(\w+)\}/g, (whole, field?: string) =>
    field === undefined ? whole.charAt(0) : (lookUp(fields, field) ?? whole),
  );
  return {
    ansible_managed: formatTime(filled, changed),
    template_host: fields.host,
    template_uid: fields.uid,
    template_path: name,
    template_fullpath: path.resolve(file ?? name),
    template_mtime: localMoment(changed),
    template_run_date: now(false),
  };
}
