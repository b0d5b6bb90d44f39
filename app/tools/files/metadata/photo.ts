import fs from 'node:fs';
import exifr from 'exifr';
import { withOpen } from '../../../platform/files/compare';

/** A JPEG has its EXIF at the start. HEIF, PNG and raw files may have it anywhere. */
const HEAD_BYTES = 256 * 1024;
const MAX_BYTES = 128 * 2 ** 20;
const ANYWHERE = /\.(hei[cf]|hif|avif|png|tiff?|dng|cr2|nef|nrw|arw|orf|rw2|pef|srw)$/i;

export interface PhotoFacts {
  /** As the camera's clock showed it: `2024-05-17T09:30:00`. */
  taken?: string;
  make?: string;
  camera?: string;
  lens?: string;
  iso?: string;
  width?: string;
  height?: string;
}

function readStart(file: string, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(
    0,
    withOpen(file, 'r', (fd) => fs.readSync(fd, bytes, 0, length, 0)),
  );
}

async function parse(bytes: Buffer): Promise<Record<string, unknown>> {
  try {
    const options = { reviveValues: false, translateValues: false, gps: false };
    return ((await exifr.parse(bytes, options)) as Record<string, unknown> | undefined) ?? {};
  } catch {
    // Not a photo, or a damaged one: either way it has no facts.
    return {};
  }
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : undefined;
}

/** A camera whose clock was never set writes zeros or blanks. */
function timeOf(value: unknown): string | undefined {
  const [, year, month, day, clock] =
    /^([12]\d{3})\D(0[1-9]|1[0-2])\D(\d\d)\D(\d\d:\d\d:\d\d)/.exec(textOf(value) ?? '') ?? [];
  return clock && `${year ?? ''}-${month ?? ''}-${day ?? ''}T${clock}`;
}

export async function readPhoto(file: string, size: number): Promise<PhotoFacts> {
  let tags = await parse(readStart(file, Math.min(size, HEAD_BYTES)));
  if (!tags.DateTimeOriginal && size > HEAD_BYTES && ANYWHERE.test(file)) {
    tags = await parse(readStart(file, Math.min(size, MAX_BYTES)));
  }
  return {
    taken: timeOf(tags.DateTimeOriginal) ?? timeOf(tags.CreateDate),
    make: textOf(tags.Make),
    camera: textOf(tags.Model),
    lens: textOf(tags.LensModel),
    iso: textOf(tags.ISO),
    width: textOf(tags.ExifImageWidth ?? tags.ImageWidth),
    height: textOf(tags.ExifImageHeight ?? tags.ImageHeight),
  };
}
