import { parseRoom, TRACK_FORMAT, type TrackOptions } from '../../../../app/contract/tracks';
import { flagsOf } from '../shared/flags';

export interface TrackForm {
  job: 'copy' | 'move' | 'rename';
  target?: string;
  random: boolean;
  seed: string;
  reserve: string;
  byTags: boolean;
  format: string;
  anyExtension: boolean;
  clear: 'never' | 'first' | 'as needed';
  clearSize: string;
  clearFrom?: string;
  forGood: boolean;
}

export const newSeed = () => Math.random().toString(36).slice(2, 8);

export const TRACK_DEFAULTS: TrackForm = {
  job: 'copy',
  random: true,
  seed: newSeed(),
  reserve: '',
  byTags: true,
  format: TRACK_FORMAT,
  anyExtension: false,
  clear: 'never',
  clearSize: '1G',
  forGood: false,
};

/** The options, or what is wrong with the form. */
export function trackOptionsOf(form: TrackForm): TrackOptions | string {
  const { job, anyExtension, clear } = form;
  const common = {
    anyExtension,
    keepGoing: true,
    move: job === 'move',
    format: form.byTags || job === 'rename' ? form.format : undefined,
  };
  if (job === 'rename') return { ...common, reserve: 0 };
  const reserve = clear === 'as needed' ? 0 : parseRoom(form.reserve || '0');
  const size = clear === 'first' ? parseRoom(form.clearSize) : 0;
  if (reserve === undefined || size === undefined)
    return 'give a size in MiB, or such as 500K or 1.5G';
  const clearing = clear !== 'never' && {
    clear: clear === 'first' ? size : clear,
    clearFrom: form.clearFrom,
    forGood: form.forGood,
  };
  return {
    ...common,
    ...clearing,
    reserve,
    target: form.target,
    seed: form.random ? form.seed : undefined,
  };
}

export function trackCommandOf(form: TrackForm, paths: string[], applies: boolean): string[] {
  const { job, clear } = form;
  const common = flagsOf({
    '--dry-run': !applies,
    '-i': true,
    '--any-ext': form.anyExtension,
    '-f': form.format !== TRACK_FORMAT && form.format,
  });
  if (job === 'rename') return ['pick-tracks', '-M', ...common, ...paths];
  const flags = flagsOf({
    '-m': job === 'move',
    '-o': !form.random,
    '--seed': form.random && form.seed,
    '-N': !form.byTags,
    '-s': clear !== 'as needed' && form.reserve,
    '-c': clear === 'first' && form.clearSize,
    '-a': clear === 'as needed',
    '-r': clear !== 'never' && form.clearFrom,
    '--for-good': clear !== 'never' && form.forGood,
  });
  // Without a target, the command would take the last source for it.
  return ['pick-tracks', ...common, ...flags, ...paths, form.target ?? 'DST'];
}
