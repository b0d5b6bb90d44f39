import { useState } from 'react';
import { isTicked, type Ticks } from '../../../../app/contract/files';

export interface Ticking {
  /** Absent while every row is ticked. */
  ticks?: Ticks;
  has: (key: string) => boolean;
  toggle: (key: string) => void;
  setAll: (all: boolean) => void;
}

const ALL: Ticks = { all: true, except: [] };

/** Which rows of a preview are ticked. What was left out stays out until other paths are chosen. */
export function useTicks(paths: string[] | undefined): Ticking {
  const of = JSON.stringify(paths);
  const [state, setState] = useState({ of, ticks: ALL });
  const { all, except } = state.of === of ? state.ticks : ALL;
  const set = (ticks: Ticks) => setState({ of, ticks });
  return {
    ticks: all && except.length === 0 ? undefined : { all, except },
    has: isTicked({ all, except }),
    toggle: (key) =>
      set({
        all,
        except: except.includes(key) ? except.filter((one) => one !== key) : [...except, key],
      }),
    setAll: (all) => set({ all, except: [] }),
  };
}
