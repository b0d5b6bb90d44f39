import { Failure, UsageError } from '../../../platform/errors';
import { runFfmpeg } from './run';

/** What the second pass calls each figure of the first. */
const MEASURED = {
  measured_I: 'input_i',
  measured_TP: 'input_tp',
  measured_LRA: 'input_lra',
  measured_thresh: 'input_thresh',
  offset: 'target_offset',
};

export interface Loudness {
  /** ffmpeg's arguments up to the filter: the input, its span and its stream. */
  input: string[];
  /** Such as `I=-16`. */
  goals: string[];
}

export function readGoals(text = ''): string[] {
  const goals = text.split(':').filter(Boolean);
  const wrong = goals.find((goal) => !/^\w+=[\w.+-]+$/.test(goal));
  if (wrong) throw new UsageError(`"${wrong}" is no goal for loudnorm; try I=-16:TP=-1.5:LRA=11`);
  return goals;
}

/** The first pass. Gives the filter for the second, or none for silence, which has no loudness. */
export async function measureLoudness(
  { input, goals }: Loudness,
  signal: AbortSignal,
  onProgress: (seconds: number) => void,
): Promise<string | undefined> {
  const filter = (...more: string[]) => `loudnorm=${[...goals, ...more].join(':')}`;
  const stereo = `aformat=channel_layouts=stereo,${filter('print_format=json')}`;
  const args = ['-v', 'info', ...input, '-af', stereo, '-f', 'null', '-'];
  const { stderr } = await runFfmpeg(args, signal, onProgress);
  const figures = Object.entries(MEASURED).map(([option, key]) => {
    // The source's own tags are printed first, and may hold anything.
    const value = [...stderr.matchAll(new RegExp(`"${key}" : "(.*)"`, 'g'))].at(-1)?.[1];
    if (value === undefined) throw new Failure('ffmpeg did not report the loudness');
    return { option, value: Number(value) };
  });
  if (figures.some(({ value }) => !Number.isFinite(value))) return undefined;
  return filter(...figures.map(({ option, value }) => `${option}=${value}`));
}
