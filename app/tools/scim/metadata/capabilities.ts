// File capabilities, between text such as `EP:net_raw` and the bytes of their extended attribute.
import { Failure } from '../../../platform/errors';
import { CAPABILITIES } from '../../../platform/system/capabilities';

export const CAPABILITY = 'security.capability';

const REVISION_2 = 0x02000000;
const EFFECTIVE = 1;
/** A header, then the permitted and the inheritable set: their low halves, and their high ones. */
const BYTES = 20;

const placeOf = (set: 'P' | 'I', number: number) =>
  4 + (number >> 5) * 8 + (set === 'I' ? 4 : 0) + ((number & 31) >> 3);

/** Undefined for a form that the text cannot hold, such as one for a user namespace. */
export function formatCapabilities(hex: string): string | undefined {
  const bytes = Buffer.from(hex, 'hex');
  if (bytes.length !== BYTES) return undefined;
  const effective = bytes.readUInt32LE(0) & EFFECTIVE ? 'E' : '';
  const groups = new Map<string, string[]>();
  for (let number = 0; number < 64; number++) {
    const isIn = (set: 'P' | 'I') => bytes.readUInt8(placeOf(set, number)) & (1 << (number % 8));
    const sets = (['I', 'P'] as const).filter(isIn).join('');
    if (sets)
      groups.set(sets, [...(groups.get(sets) ?? []), CAPABILITIES[number] ?? String(number)]);
  }
  return (
    [...groups].map(([sets, names]) => `${effective}${sets}:${names.join()}`).join(';') || undefined
  );
}

export function parseCapabilities(text: string): string {
  const bytes = Buffer.alloc(BYTES);
  bytes.writeUInt32LE(REVISION_2 | (/(^|;)[IP]*E/.test(text) ? EFFECTIVE : 0));
  for (const group of text.split(';')) {
    const [sets = '', names = ''] = group.split(':');
    for (const name of names.split(',')) {
      const number = /^\d+$/.test(name)
        ? Number(name)
        : CAPABILITIES.indexOf(name.replace(/^cap_/, ''));
      if (number < 0 || number > 63) throw new Failure(`there is no capability ${name}`);
      for (const set of ['I', 'P'] as const) {
        const at = placeOf(set, number);
        if (sets.includes(set)) bytes.writeUInt8(bytes.readUInt8(at) | (1 << (number % 8)), at);
      }
    }
  }
  return bytes.toString('hex');
}
