import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/files';
import { ffmpeg, ffprobe, made, makeBook, noise, packets, picture, tone } from '../support/media';
import { canMount, NO_SPACE, smallDisk } from '../support/small-disk';
import { workplace } from '../support/workplace';

const codecs = (file) => ffprobe(file).streams.map(({ codec_name }) => codec_name);

function loudnessOf(file) {
  const args = ['-nostdin', '-i', file, '-af', 'ebur128', '-f', 'null', '-'];
  const { stderr } = spawnSync('ffmpeg', args, { encoding: 'utf8' });
  return Number([...stderr.matchAll(/I: +(-[\d.]+) LUFS/g)].at(-1)[1]);
}

test('a missing ffmpeg is named', async () => {
  const { run, dir } = workplace({ 'a.mp4': 'x' });
  expect(await run(['toogg', 'a.mp4'], { env: { PATH: dir } })).toMatchObject({
    status: 1,
    stderr: 'sysdeck: this needs the program ffprobe; install the ffmpeg package\n',
  });
});

test.each([
  [['toogg', '-s', 'soon', 'a'], 'the start "soon" is not a time'],
  [['toogg', '-n', '{title}.ogg', 'a'], '{title} in {title}.ogg is not one of {name}'],
  [['toogg', '--loudnorm-opts', 'I=-16,volume=2', 'a'], 'is no goal for loudnorm'],
  [['tomkv', '-a', 'last', 'a'], '"last" is not an audio stream'],
  [['split', 'a', 'part', '0'], '"0" is not a length'],
  [['split', 'a', 'part', '-n'], '-n must come before the file'],
  [['audio-split-m4b', '-f', '{title:03d}', 'a'], 'has a format that does not fit'],
])('%j is wrong usage', async (args, message) => {
  const { status, stderr } = await workplace().run(args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

describe.skipIf(lacks('ffmpeg'))('toogg', () => {
  test('converts odd names, numbers equal ones, and undoes all as one batch', async () => {
    const { at, run, names } = workplace({ 'a.ogg': 'mine' });
    const sources = ['-y.wav', 'a.flac', 'a.mkv', 'concat:b %d.wav'];
    ffmpeg(
      tone(1),
      at(sources[0]),
      '-metadata',
      'title=Été',
      at('a.flac'),
      `file:${at(sources[3])}`,
    );
    ffmpeg(picture(), tone(1), '-c:v', 'mpeg4', '-c:a', 'ac3', '-ac', '6', at('a.mkv'));
    const before = names();
    const preview = await run(['toogg', '--dry-run', '--', ...sources]);
    expect(preview.stdout).toBe(
      '-y.wav -> -y.ogg\na.flac -> a.2.ogg\na.mkv -> a.3.ogg\nconcat:b %d.wav -> concat:b %d.ogg\n',
    );
    expect(names()).toEqual(before);
    expect(await run(['toogg', '-j1', '--', ...sources])).toMatchObject({
      status: 0,
      stdout: preview.stdout,
    });
    expect(ffprobe(at('a.3.ogg')).streams).toMatchObject([{ codec_name: 'vorbis', channels: 2 }]);
    expect(ffprobe(at('a.2.ogg')).streams).toMatchObject([{ channels: 2, tags: { title: 'Été' } }]);
    expect(JSON.parse((await run(['toogg', '--history', '--json'])).stdout)).toMatchObject([
      { files: 4 },
    ]);
    expect((await run(['toogg', '--undo'])).status).toBe(0);
    expect([names(), fs.readFileSync(at('a.ogg'), 'utf8')]).toEqual([before, 'mine']);
  });

  test('copies stereo Vorbis, cuts a span, and prints lengths', async () => {
    const { at, run } = workplace();
    ffmpeg(noise(4), '-ac', '2', '-c:a', 'libvorbis', at('a.mka'), at('b.wav'));
    await run(['toogg', 'a.mka']);
    expect(packets(at('a.ogg'))).toEqual(packets(at('a.mka')));
    await run(['toogg', '-s', '0:01', '-l', '1.5s', '-T', 'new/cut', 'b.wav']);
    expect(ffprobe(at('new/cut/b.ogg')).seconds).toBeCloseTo(1.5, 1);
    expect((await run(['toogg', '-p', 'b.wav'])).stdout).toBe('b.wav [pcm_s16le] :: 0:04\n');
    expect((await run(['toogg', '-s', '9', 'b.wav'])).stderr).toContain('it ends at 0:04');
  });

  test('reaches the loudness that is asked for, also with silence beside it', async () => {
    const { at, run } = workplace();
    ffmpeg(tone(4, ',volume=0.2'), at('quiet.wav'));
    ffmpeg(made('anullsrc=d=1'), at('silent.wav'));
    const args = ['toogg', '-L', '--loudnorm-opts', 'I=-16', 'quiet.wav', 'silent.wav'];
    expect((await run(args)).status).toBe(0);
    expect(loudnessOf(at('quiet.ogg'))).toBeCloseTo(-16, 0);
    expect(ffprobe(at('quiet.ogg')).streams[0].sample_rate).toBe('48000');
    await run(['toogg', '-v', '0.5', '-n', 'half.ogg', 'quiet.ogg']);
    expect(loudnessOf(at('half.ogg'))).toBeCloseTo(-22, 0);
  });

  test('makes a folder of pieces, each after a beep', async () => {
    const { at, run, names } = workplace();
    ffmpeg(made('anullsrc=r=16000:d=4'), at('talk.wav'));
    expect((await run(['toogg', '-b', '-c', '2', 'talk.wav'])).status).toBe(0);
    expect(names()).toEqual(['talk', 'talk.wav', 'talk/001__talk.ogg', 'talk/002__talk.ogg']);
    expect(ffprobe(at('talk/002__talk.ogg')).seconds).toBeCloseTo(2.3, 1);
    await run(['toogg', '--undo']);
    expect(names()).toEqual(['talk.wav']);
    const preview = await run(['toogg', '--dry-run', '-c', 'talk.wav']);
    expect(preview.stdout).toBe('talk.wav -> talk/001__talk.ogg\n');
  });

  test('removes the sources of a tree only when all went well, and brings them back', async () => {
    const { at, run, names } = workplace({ 'music/disc/cover.jpg': 'x', 'bad.wav': 'junk' });
    ffmpeg(tone(1), at('music/disc/a.wav'), at('music/b.flac'));
    const before = names();
    const failed = await run(['toogg', '-i', '-x', 'music', 'bad.wav']);
    expect([failed.status, failed.stderr]).toEqual([
      1,
      expect.stringContaining('the sources stay'),
    ]);
    expect(names()).toEqual([...before, 'music/b.ogg', 'music/disc/a.ogg'].sort());
    await run(['toogg', '--undo']);
    expect((await run(['toogg', '-i', '-x', '-F', '*.wav', 'music'])).status).toBe(0);
    expect(names()).toEqual(before.map((name) => name.replace('a.wav', 'a.ogg')));
    await run(['toogg', '--undo']);
    expect(names()).toEqual(before);
  });

  test.each(['mp3', 'flac', 'mka'])(
    'a %s file that is cut off is told of, and kept',
    async (ext) => {
      const { at, run, names } = workplace();
      ffmpeg(noise(10), at(`a.${ext}`));
      fs.truncateSync(at(`a.${ext}`), Math.floor(fs.statSync(at(`a.${ext}`)).size / 2));
      const { status, stderr } = await run(['toogg', '-x', `a.${ext}`]);
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/only 0:0\d of 0:10 could be read/),
      ]);
      expect(names().filter((name) => name !== 'a.ogg')).toEqual([`a.${ext}`]);
    },
  );

  test.skipIf(!canMount)('leaves nothing on a full disk', async () => {
    const { at, run } = workplace();
    const disk = smallDisk();
    ffmpeg(noise(10), at('a.wav'));
    disk.fill(2);
    const { status, stderr } = await run(['toogg', '-x', '-T', disk.dir, 'a.wav']);
    expect([status, stderr.toLowerCase()]).toEqual([1, expect.stringContaining(NO_SPACE)]);
    expect([fs.readdirSync(disk.dir), fs.existsSync(at('a.wav'))]).toEqual([[], true]);
  });
});

describe.skipIf(lacks('ffmpeg'))('split', () => {
  test.each(['mp3', 'm4a', 'aac', 'opus', 'wav', 'mka'])(
    'puts each packet of %s in exactly one piece, with no empty last one',
    async (ext) => {
      const { at, run, names } = workplace();
      ffmpeg(noise(6), at(`a.${ext}`));
      expect((await run(['split', `a.${ext}`, 'p', '2s'])).status).toBe(0);
      const pieces = [1, 2, 3].map((n) => `p-00${n}.${ext}`);
      expect(names()).toEqual([`a.${ext}`, ...pieces]);
      const samples = (file) => ffprobe(file).streams[0].duration_ts;
      if (ext !== 'wav') expect(packets(...pieces.map(at))).toEqual(packets(at(`a.${ext}`)));
      else expect(pieces.reduce((sum, piece) => sum + samples(at(piece)), 0)).toBe(96_000);
    },
  );

  test('measures a recording whose length ffprobe can only guess', async () => {
    const { at, run } = workplace();
    const loudThenSilent = [...noise(2), '-af', 'apad=whole_dur=20'];
    ffmpeg(loudThenSilent, '-q:a', '0', '-write_xing', '0', at('a.mp3'));
    expect(ffprobe(at('a.mp3')).seconds).toBeLessThan(10);
    const { stdout } = await run(['split', '-n', 'a.mp3', 'p', '5s']);
    expect(stdout.match(/p-\d+/g)).toEqual(['p-001', 'p-002', 'p-003', 'p-004']);
  });

  test('takes several files and options of its own, and replaces nothing', async () => {
    const { at, run, names } = workplace({ 'q-002.flac': 'mine' });
    ffmpeg(picture(), tone(3), '-c:v', 'mpeg4', at('a.mp4'), at('b.flac'));
    await run(['split', 'p', '2s', '--', 'a.mp4', 'b.flac']);
    expect(names().filter((name) => name.startsWith('p'))).toEqual([
      ...['p-001.001.mp4', 'p-001.002.mp4'],
      ...['p-002.001.flac', 'p-002.002.flac'],
    ]);
    expect(codecs(at('p-001.001.mp4'))).toEqual(['aac']);
    expect(ffprobe(at('p-002.002.flac')).seconds).toBeCloseTo(1, 1);
    await run(['split', 'b.flac', 'own', '1', 'opus', '-', '-b:a', '16k']);
    expect(codecs(at('own-001.opus'))).toEqual(['opus']);
    const before = names();
    expect(await run(['split', 'b.flac', 'q', '2s'])).toMatchObject({
      status: 1,
      stderr: 'sysdeck: b.flac: q-002.flac exists already\n',
    });
    expect((await run(['split', 'a.mp4', 'r', '2s', 'mp3'])).stderr).toContain('a.mp4: ffmpeg: ');
    expect(names()).toEqual(before);
  });

  test.each(['SIGINT', 'SIGHUP'])('%s leaves no piece behind', async (signal) => {
    const { at, start, names } = workplace();
    ffmpeg(tone(2), at('a.wav'));
    const endless = ['-', '-af', 'apad,arealtime'];
    const running = start(['split', 'a.wav', 'p', '1', 'wav', ...endless]);
    await expect.poll(names).toContain('_tmp.p-001.wav');
    running.child.kill(signal);
    expect([await running.status, names()]).toEqual([130, ['a.wav']]);
  });
});

describe.skipIf(lacks('ffmpeg'))('audio-split-m4b', () => {
  test('writes a file for each chapter, under a safe name', async () => {
    const { at, run, names } = workplace();
    makeBook(at('book.m4b'), ["Who's there: a/b?", '', '../Ночь']);
    const files = ['001__Whos_there-__a_b_.aac', '002__1.aac', '003____Ночь.aac'];
    const preview = await run(['audio-split-m4b', '-n', 'book.m4b']);
    expect(preview.stdout).toBe(files.map((file) => `book.m4b -> ${file}\n`).join(''));
    expect(names()).toEqual(['book.m4b']);
    await run(['audio-split-m4b', 'book.m4b']);
    expect(packets(...files.map(at))).toHaveLength(packets(at('book.m4b')).length);
    expect((await run(['audio-split-m4b', 'book.m4b'])).stderr).toContain('exists already');
    const format = ['-f', 'raw/{title} {a:.1f}.{ext}', '--name-format-raw'];
    await run(['audio-split-m4b', '-w', ...format, 'book.m4b']);
    expect(ffprobe(at('raw/.._Ночь 4.0.wav'))).toMatchObject({
      seconds: expect.closeTo(2, 1),
      streams: [{ codec_name: 'pcm_s16le' }],
    });
  });

  test('a file without chapters is a problem', async () => {
    const { at, run } = workplace();
    ffmpeg(tone(1), at('a.m4a'));
    expect(await run(['audio-split-m4b', 'a.m4a'])).toMatchObject({
      status: 1,
      stderr: 'sysdeck: a.m4a: it has no chapters\n',
    });
  });
});

describe.skipIf(lacks('ffmpeg'))('tomkv', () => {
  const SUBTITLES = '1\n00:00:00,000 --> 00:00:00,200\nHello\n';

  test('only prints without -x, and then scales, slows, mixes and keeps subtitles', async () => {
    const { at, run, names } = workplace({ 'a.srt': SUBTITLES });
    const encoding = ['-c:v', 'mpeg4', '-ac', '6', '-c:s', 'mov_text'];
    ffmpeg(picture('1600x90', 50), tone(0.3), '-i', at('a.srt'), encoding, at('a.mp4'));
    fs.utimesSync(at('a.mp4'), 1e9, 1e9);
    const preview = await run(['tomkv', 'a.mp4']);
    expect(preview.stdout).toContain('-c:v libsvtav1 -preset 5 -crf 38 -pix_fmt yuv420p10le');
    expect(names()).toEqual(['a.mp4', 'a.srt']);
    const { status, stdout } = await run(['tomkv', '-x', '--copy-mtime', '-r', 'rm:9', 'a.mp4']);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/a.mp4 -> a.mkv :: .*%.*x speed/)]);
    expect(ffprobe(at('a.mkv')).streams).toMatchObject([
      { codec_name: 'av1', width: 1280, height: 72, r_frame_rate: '30/1', pix_fmt: 'yuv420p10le' },
      { codec_name: 'opus', channels: 2 },
      { codec_name: 'subrip' },
    ]);
    expect(fs.statSync(at('a.mkv')).mtimeMs).toBe(1e12);
    expect(fs.readFileSync(at('rm'), 'utf8')).toBe(`${at('a.mp4')}\n`);
    expect((await run(['tomkv', '-N', 'a.mp4', 'a.mkv'])).stdout).toBe(
      'a.mp4 :: SKIP :: a.mkv exists already\na.mkv :: SKIP :: it is AV1 under 2.5 Mbit/s already\n',
    );
    expect((await run(['tomkv', '-f', '-n1', 'a.mp4', 'a.mkv'])).stdout).toMatch(
      /^a.mp4 :: SKIP .*\na.mkv -> a.3.mkv :: .*Opus is copied/,
    );
  });

  test('keeps the shown shape of turned and of anamorphic video', async () => {
    const { at, run } = workplace();
    ffmpeg(picture('1920x1080', 3), tone(0.3), '-c:v', 'mpeg4', at('flat.mp4'));
    ffmpeg('-i', at('flat.mp4'), '-c', 'copy', '-metadata:s:v', 'rotate=90', at('phone.mp4'));
    ffmpeg(picture('1440x1080', 3), tone(0.3), '-c:v', 'mpeg4', '-aspect', '16:9', at('hdv.mp4'));
    const rows = JSON.parse((await run(['tomkv', '--json', 'phone.mp4', 'hdv.mp4'])).stdout);
    expect(rows.map(({ note }) => note)).toEqual([
      'mpeg4 to AV1, 1080×1920 to 720×1280',
      'mpeg4 to AV1, 1440×1080 to 1280×720',
    ]);
  });

  test('asks which audio to keep, and takes odd sizes and attachments', async () => {
    const { at, run } = workplace({ 'font.ttf': 'font', 'notes.mp4': 'text' });
    const maps = ['0', '1', '1'].flatMap((input) => ['-map', input]);
    const tags = ['-metadata:s:a:0', 'language=jpn', '-metadata:s:a:1', 'language=eng'];
    const font = ['-attach', at('font.ttf'), '-metadata:s:t', 'mimetype=font/ttf'];
    const odd = made('testsrc=s=67x65:r=10:d=0.3');
    ffmpeg(odd, tone(0.3), maps, tags, font, '-c:v', 'ffv1', at('a.mkv'));
    ffmpeg(tone(0.3), at('song.wav'));
    expect(await run(['tomkv', 'a.mkv', 'song.wav', 'notes.mp4'])).toMatchObject({
      status: 1,
      stdout:
        'a.mkv :: PROBLEM :: it has 2 audio streams (jpn, eng); choose among them\n' +
        'song.wav :: PROBLEM :: it has no video\n' +
        'notes.mp4 :: PROBLEM :: not a media file, or a damaged one\n',
    });
    expect((await run(['tomkv', '-p', 'a.mkv'])).stdout).toContain(
      'audio 1: vorbis, 1 ch, language=eng',
    );
    expect((await run(['tomkv', '-a', 'all', 'a.mkv'])).stdout).toMatch(/-map 0:1 .* -map 0:2 /);
    expect((await run(['tomkv', '-1', 'a.mkv'])).stdout).not.toContain('0:2');
    await run(['tomkv', '-xt', '-A', 'language=eng', '-T', 'out', '-r', 'rm:0.001', 'a.mkv']);
    expect(ffprobe(at('out/a.mkv')).streams).toMatchObject([
      { width: 66, height: 64 },
      { tags: { language: 'eng' } },
      { tags: { filename: 'font.ttf' } },
    ]);
    expect(fs.readFileSync(at('rm'), 'utf8')).toBe(`${at('out/a.mkv')}\n`);
    const forgotten = await run(['tomkv', '-x1', '-r', 'song.wav', 'a.mkv']);
    expect([forgotten.status, codecs(at('song.wav'))]).toEqual([2, ['pcm_s16le']]);
  });
});
