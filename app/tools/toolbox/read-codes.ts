import fs from 'node:fs/promises';
import path from 'node:path';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import type { Source } from '../../contract/small-tools/declare';
import type { Block } from '../../contract/small-tools/report';
import { describeError, Failure } from '../../platform/errors';
import { MAX_TEXT_BYTES, readInputs, type Input } from './sources';
import { asLines, visible, type Outcome } from './tool';

const READABLE = /^(?:\x89PNG|\xff\xd8\xff|GIF8|BM|P[56]\s)/;
const WIFI_LABELS = { S: 'Network name', P: 'Password', T: 'Security', H: 'Hidden' };

let loaded: Promise<unknown> | undefined;

/** Left to itself, the library would fetch its WebAssembly from the web. */
async function loadDecoder(): Promise<void> {
  const file = await fs.readFile(path.join(DIST_DIR, 'zxing.wasm'));
  const wasmBinary = new Uint8Array(file).buffer;
  await prepareZXingModule({ overrides: { wasmBinary }, fireImmediately: true });
}

async function codesIn({ name, bytes }: Input): Promise<string[]> {
  const start = bytes.toString('latin1', 0, 64);
  const dataUrl = /^\s*data:image\/[^,]*;base64,/.exec(start)?.[0];
  const picture = dataUrl ? Buffer.from(bytes.toString('latin1', dataUrl.length), 'base64') : bytes;
  const shown = dataUrl ? 'the picture' : name;
  if (!READABLE.test(picture.toString('latin1', 0, 4)))
    throw new Failure(`${shown}: not a PNG, JPEG, GIF or BMP picture`);
  await (loaded ??= loadDecoder());
  const results = await readBarcodes(picture, { formats: ['QRCode'], textMode: 'Plain' });
  const texts = results.filter(({ isValid }) => isValid).map(({ text }) => text);
  if (texts.length > 0) return texts;
  const problem =
    results.length > 0 ? 'the picture is damaged or too large' : 'no QR code was found';
  throw new Failure(`${shown}: ${problem}`);
}

function blocksOf(text: string): Block[] {
  const whole: Block = { kind: 'phrases', phrases: [text] };
  if (!text.startsWith('WIFI:')) return [whole];
  const fields = [...text.slice('WIFI:'.length).matchAll(/(\w+):((?:\\.|[^\\;])*);/gs)];
  const facts = Object.entries(WIFI_LABELS).flatMap(([key, label]) => {
    const value = fields.find(([, name]) => name === key)?.[2];
    return value ? [{ label, value: value.replace(/\\(.)/gs, '$1') }] : [];
  });
  return [whole, { kind: 'facts', title: 'A WiFi network', facts }];
}

/** What the QR codes in some pictures say. One picture without a code does not hide the others. */
export async function readCodes(source: Source): Promise<Outcome> {
  const texts: string[] = [];
  const notes: string[] = [];
  for (const input of await readInputs(source, MAX_TEXT_BYTES)) {
    try {
      texts.push(...(await codesIn(input)));
    } catch (error) {
      notes.push(describeError(error));
    }
  }
  if (texts.length === 0) throw new Failure(notes.join('; '));
  return {
    // Anyone can print a code, so a terminal obeys nothing in it.
    output: asLines(texts.map((text) => text.replace(/[^\P{Cc}\t\n\r]|\r(?!\n)/gu, visible))),
    view: () => texts.flatMap(blocksOf),
    notes,
    status: notes.length > 0 ? 1 : 0,
  };
}
