import { create } from 'zustand';
import {
  tunnelForm,
  type Tunnel,
  type TunnelForm,
  type TunnelProblems,
} from '../../../app/contract/wait';
import { client } from './client';

interface TunnelDraft {
  form: TunnelForm;
  /** The tunnel that saving replaces. */
  editing?: Pick<Tunnel, 'id' | 'on'>;
  problems: TunnelProblems;
  /** Goes up whenever the first field should take the focus. */
  focusCount: number;
}

const BLANK = tunnelForm.parse({});

export const useTunnelDraft = create<TunnelDraft>(() => ({
  form: BLANK,
  problems: {},
  focusCount: 0,
}));

export function fillTunnelDraft(form = BLANK, editing?: TunnelDraft['editing']): void {
  useTunnelDraft.setState(({ focusCount }) => ({
    form,
    editing,
    problems: {},
    focusCount: focusCount + 1,
  }));
}

export function changeTunnelDraft(change: Partial<TunnelForm>): void {
  useTunnelDraft.setState(({ form }) => ({ form: { ...form, ...change }, problems: {} }));
}

export async function saveTunnelDraft(): Promise<void> {
  const { form, editing = { id: crypto.randomUUID(), on: true } } = useTunnelDraft.getState();
  const problems = await client.saveTunnel({ ...form, ...editing });
  if (Object.keys(problems).length > 0) useTunnelDraft.setState({ problems });
  else fillTunnelDraft();
}
