import os from 'node:os';
import { withoutControls } from '../../../platform/notify';
import type { ActionContext, Firing } from '../../../platform/rules/kinds';

/** A firing as it is told to people. */
export interface Message {
  /** One line. */
  title: string;
  text: string;
  /** The source, the machine and the time, in one line. */
  origin: string;
}

const oneLine = (text: string) => withoutControls(text).replace(/\s+/g, ' ');

export function messageOf({ text, source }: Firing, { rule, firedAt }: ActionContext): Message {
  const time = new Date(firedAt).toISOString().replace(/\.\d+/, '');
  return {
    title: oneLine(rule),
    text: withoutControls(text).trim() || '(empty)',
    origin: oneLine([source, os.hostname(), time].filter(Boolean).join(' · ')),
  };
}
