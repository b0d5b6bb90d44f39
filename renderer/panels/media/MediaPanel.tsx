import { AudioLines, BookAudio, File, Film, FolderOpen, Scissors } from 'lucide-react';
import { z } from 'zod';
import { Button } from '../../components/Button';
import { EmptyState, Notice } from '../../components/Feedback';
import { PanelFrame, Tabs } from '../../components/Layout';
import { sentence } from '../../lib/format';
import { useJob } from '../../lib/use-call';
import { media } from './client';
import { useForm } from './form';
import { Planner } from './Planner';
import { Queue, useQueue } from './Queue';
import { choosePaths, setPaths, useMedia } from './state';

const TOOLS = [
  {
    value: 'toogg',
    label: 'Audio',
    icon: AudioLines,
    title: 'Take the audio out of any media file',
    text: 'Drop videos or recordings to get Ogg Vorbis: whole or in pieces, with even loudness if you like.',
  },
  {
    value: 'tomkv',
    label: 'Shrink video',
    icon: Film,
    title: 'Shrink videos',
    text: 'Drop videos to get AV1 and Opus at about 720p. You see the plan first, and the originals stay.',
  },
  {
    value: 'split',
    label: 'Pieces',
    icon: Scissors,
    title: 'Cut long recordings',
    text: 'Drop recordings to get pieces of equal length. The audio is copied, so nothing is lost.',
  },
  {
    value: 'audio-split-m4b',
    label: 'Chapters',
    icon: BookAudio,
    title: 'Cut audiobooks into chapters',
    text: 'Drop files that have chapters to get one file for each, named by its title.',
  },
] as const;

const request = z.object({
  tool: z.enum(TOOLS.map(({ value }) => value)),
  paths: z.array(z.string()).optional(),
  copies: z.boolean().optional(),
});

export function handle(input: unknown): void {
  const { tool, paths, copies } = request.parse(input);
  useMedia.setState({ tool });
  if (paths) setPaths(paths, copies);
}

function Welcome({ icon, title, text }: (typeof TOOLS)[number]) {
  const { run, busy, error } = useJob<undefined>();
  const trySamples = () =>
    run(async (options) => {
      setPaths(await media.makeSamples(undefined, options));
      return undefined;
    });
  const actions = (
    <>
      <Button variant="primary" icon={File} onClick={() => choosePaths('files')}>
        Choose files
      </Button>
      <Button icon={FolderOpen} onClick={() => choosePaths('folder')}>
        Choose a folder
      </Button>
      <Button disabled={busy} onClick={() => void trySamples()}>
        Try a sample
      </Button>
    </>
  );
  return (
    <>
      {error && (
        <Notice banner tone="danger">
          {sentence(error)}
        </Notice>
      )}
      <EmptyState icon={icon} title={title} actions={actions}>
        {text}
      </EmptyState>
    </>
  );
}

export function View() {
  const { tool, paths } = useMedia();
  const [form, update] = useForm();
  const runs = useQueue();
  const shown = TOOLS.find(({ value }) => value === tool) ?? TOOLS[0];
  return (
    <PanelFrame title="Media">
      <Tabs
        label="Media tools"
        value={tool}
        tabs={TOOLS}
        onChange={(value) => useMedia.setState({ tool: value })}
      >
        {form && paths.length > 0 ? (
          <Planner form={form} update={update} />
        ) : (
          <Welcome {...shown} />
        )}
      </Tabs>
      <Queue runs={runs} />
    </PanelFrame>
  );
}
