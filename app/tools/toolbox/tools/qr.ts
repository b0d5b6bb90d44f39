import { create, toBuffer, toString as toText, type BitMatrix } from 'qrcode';
import { wantsColor } from '../../../platform/terminal/output';
import { asLines, FieldError, type Outcome, type ValuesOf } from '../tool';

type Values = ValuesOf<'qr'>;

/** The blank border that the standard asks for, in modules. */
const MARGIN = 4;
const PIXELS_A_MODULE = 8;
const MOST_BYTES = { L: 2953, M: 2331, Q: 1663, H: 1273 };
const BLACK_ON_WHITE = '\x1b[30;107m';

function wifiText({ password, security, hidden }: Values, ssid: string): string {
  const escape = (text: string) => text.replace(/[\\;,:"]/g, '\\$&');
  const fields = [
    `T:${password ? security.toUpperCase() : 'nopass'}`,
    `S:${escape(ssid)}`,
    password && `P:${escape(password)}`,
    hidden && 'H:true',
  ];
  return `WIFI:${fields.filter(Boolean).join(';')};;`;
}

/** Two rows of modules a line. Without colours a block is light, as on a dark terminal. */
function draw(modules: BitMatrix, colored: boolean): string {
  const span = modules.size + 2 * MARGIN;
  const inside = (at: number) => at >= MARGIN && at < span - MARGIN;
  const dark = (row: number, column: number) =>
    inside(row) && inside(column) && Boolean(modules.get(row - MARGIN, column - MARGIN));
  const inked = (row: number, column: number) =>
    Number(colored ? dark(row, column) : !dark(row, column));
  const lines = Array.from({ length: Math.ceil(span / 2) }, (_, line) =>
    Array.from({ length: span }, (_, column) =>
      ' ▄▀█'.charAt(2 * inked(2 * line, column) + inked(2 * line + 1, column)),
    ).join(''),
  );
  return asLines(colored ? lines.map((line) => `${BLACK_ON_WHITE}${line}\x1b[0m`) : lines);
}

function makeCode(values: Values): Outcome {
  const { ssid, level, password, hidden } = values;
  const field = (ssid ?? password) !== undefined || hidden ? 'ssid' : 'text';
  const text = ssid === undefined ? values.text : wifiText(values, ssid);
  if (text === undefined) throw new FieldError(field, 'is missing');
  const options = { errorCorrectionLevel: level, margin: MARGIN, scale: PIXELS_A_MODULE };
  const tooLong = new FieldError(
    field,
    `too long: a code holds about ${MOST_BYTES[level]} bytes at this error correction`,
  );
  // Digits alone pack three times as tightly. Past that, the search for a packing is wasted.
  if (text.length > 3 * MOST_BYTES[level]) throw tooLong;
  let modules: BitMatrix;
  try {
    ({ modules } = create(text, options));
  } catch {
    throw tooLong;
  }
  const label = ssid === undefined ? 'QR code of the text' : `QR code to join ${ssid}`;
  return {
    output: draw(modules, wantsColor()),
    view: async () => [
      { kind: 'image', png: (await toBuffer(text, options)).toString('base64'), label },
    ],
    file: {
      name: 'qr.png',
      render: (path) =>
        /\.svg$/i.test(path) ? toText(text, { ...options, type: 'svg' }) : toBuffer(text, options),
    },
  };
}

export async function run(values: Values): Promise<Outcome> {
  if (!values.images) return makeCode(values);
  const { readCodes } = await import('../read-codes');
  return readCodes(values.images);
}
