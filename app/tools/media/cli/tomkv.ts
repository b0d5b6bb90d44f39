import path from 'node:path';
import { Option, type Command } from 'commander';
import { DEFAULT_NAMES, type WorkRow } from '../../../contract/media';
import { addExamples, integer } from '../../../platform/terminal/command';
import {
  printJson,
  printLines,
  remark,
  shortSize,
  visible,
} from '../../../platform/terminal/file-report';
import { addHistoryOptions, handleHistory } from '../../../platform/terminal/history-options';
import type { Stream } from '../ffmpeg/probe';
import { asFile } from '../ffmpeg/run';
import { rowOf, type Task } from '../plan/task';
import type { PlanRun } from '../run';
import { clock } from '../times';
import { startDeleteList } from './delete-list';
import { addFolderOptions, carryOut, folderOf, plan, shown, type SharedOptions } from './terminal';

interface Options extends SharedOptions {
  convert?: boolean;
  force?: boolean;
  forceStream1?: boolean;
  audioStream?: string;
  audioTag?: string;
  name: string;
  skipExisting?: boolean;
  skipN?: number;
  copyMtime?: boolean;
  attachments?: boolean;
  probe?: boolean;
  rmList?: string;
}

const quoted = (word: string) =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

function describeTask({ source, status, note, outputs: [output] }: Task): string {
  if (!output) return `${shown(source)} :: ${status.toUpperCase()} :: ${visible(note)}`;
  const command = ['ffmpeg', ...output.args(), asFile(output.path)].map(quoted).join(' ');
  return `${shown(source)} -> ${shown(output.path)} :: ${note}\n  ${visible(command)}`;
}

function describeStream(stream: Stream, all: Stream[]): string {
  const { kind, codec, width, height, fps, channels, tags } = stream;
  const number = all.filter((other) => other.kind === kind).indexOf(stream);
  const facts = [
    codec,
    kind === 'video' && `${width}×${height}, ${Number(fps.toFixed(2))} fps`,
    kind === 'audio' && `${channels} ch`,
    ...['language', 'title', 'filename'].map((key) => tags[key] && `${key}=${tags[key]}`),
  ];
  return visible(`  ${kind} ${number}: ${facts.filter(Boolean).join(', ')}`);
}

function describeStreams(task: Task): string {
  if (!task.media) return describeTask(task);
  const { streams } = task.media;
  return [shown(task.source), ...streams.map((one) => describeStream(one, streams))].join('\n');
}

function describeResult(row: WorkRow, run: PlanRun): string {
  const { source, outputs, bytes, outputBytes = 0, seconds, tookMs = 1 } = row;
  const left = run.rows.filter(({ state }) => state === 'waiting').length;
  const percent = Math.round((outputBytes / bytes) * 100);
  const parts = [
    `[${run.rows.length - left}/${run.rows.length}] ${shown(source)} -> ${shown(outputs.join())}`,
    `${shortSize(bytes)} -> ${shortSize(outputBytes)} (${percent}%)`,
    seconds && `${((seconds * 1000) / tookMs).toFixed(2)}x speed`,
    left > 0 && run.leftMs !== undefined && `${clock(run.leftMs / 1000)} left`,
  ];
  return parts.filter(Boolean).join(' :: ');
}

async function run(paths: string[], options: Options): Promise<void> {
  if (await handleHistory('tomkv', options, paths)) return;
  const { name, skipExisting, force, audioTag, attachments, copyMtime, json } = options;
  const planned = await plan({
    paths,
    walk: true,
    recipe: {
      ...{ tool: 'tomkv', name, skipExisting, force, audioTag, attachments, copyMtime },
      folder: folderOf(options),
      firstStreams: options.forceStream1,
      audio: options.audioStream,
    },
  });
  const { tasks } = planned;
  if (options.probe) {
    if (tasks.some(({ media }) => !media)) process.exitCode = 1;
    const streams = tasks.map(({ source, media }) => ({ source, streams: media?.streams }));
    return json ? printJson(streams) : printLines(tasks, describeStreams);
  }
  for (const task of tasks
    .filter(({ status }) => status === 'ready')
    .slice(0, options.skipN ?? 0)) {
    Object.assign(task, { status: 'skip', note: 'passed over by -n', outputs: [] });
  }
  if (tasks.some(({ status }) => status === 'problem')) process.exitCode = 1;
  const ready = tasks.some(({ status }) => status === 'ready');
  if (!options.convert) {
    await (json ? printJson(tasks.map(rowOf)) : printLines(tasks, describeTask));
    if (ready) remark(undefined, 'nothing was converted; add -x to run these commands');
    return;
  }
  const list = options.rmList && (await startDeleteList(path.normalize(options.rmList)));
  for (const task of tasks) if (task.status !== 'ready') remark(undefined, describeTask(task));
  await carryOut(planned, options, async (row, running) => {
    if (!json) await printLines([row], () => describeResult(row, running));
    if (list) await list(row);
  });
}

export function define(command: Command): void {
  const byTag = new Option('-A, --audio-tag <TAG=VALUE>', 'choose the audio stream by a tag');
  addFolderOptions(command)
    .argument('[SRC...]', 'videos, or folders of them')
    .option('-x, --convert', 'run the commands, rather than print them')
    .option('-f, --force', 'also convert what is marked SKIP')
    .option('-1, --force-stream1', 'of several video or audio streams, take the first')
    .option('-a, --audio-stream <N|all>', 'choose the audio stream, from 0 as -p shows them')
    .addOption(byTag.conflicts('audioStream'))
    .option('--name <TEMPLATE>', 'the name of an output', DEFAULT_NAMES.mkv)
    .option('-N, --skip-existing', 'skip a source whose output exists, rather than add a number')
    .option('-n, --skip-n <N>', 'skip the first N that would be converted', integer(0))
    .option('--copy-mtime', "give each output its source's time")
    .option('-t, --attachments', 'keep attachments, such as the fonts of subtitles')
    .option('-p, --probe', 'only show the streams')
    .option(
      '-r, --rm-list <FILE[:RATIO]>',
      'list what to delete: the source if new size / old size is under RATIO, else the output',
    )
    .action(run);
  addHistoryOptions(command);
  addExamples(command, [
    ['tomkv *.mp4', 'See what would be done'],
    ['tomkv -x -T small -r delete.txt:0.7 *.mp4', 'Convert, and list the worse of each pair'],
    ['tomkv -x -A language=eng film.mkv', 'Keep the English audio'],
  ]);
}
