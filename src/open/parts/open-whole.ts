/**
 * Opens an input for decoding. The path of any part of a file that comes in several stands for the whole.
 * Work that takes a file's bytes as they are, as compressing does, uses `openInput` instead.
 */
import type { ByteSource } from '../../base/bytes/byte-source';
import { sourceFeed } from '../../base/bytes/feed';
import { visible } from '../../base/display';
import { GzlensError, misuse } from '../../base/errors';
import type { TaskOptions } from '../../base/options';
import { archiveFormats } from '../../formats/lookup';
import { formats } from '../../formats/registry';
import { type Input, type OpenInput, openInput, openSeekable } from '../../platform/files/input';
import type { PartsSource } from '../../platform/files/parts-source';
import { nativePaths } from '../../platform/path';
import { findNumberedParts } from './numbered';

type SeekableWhole = OpenInput & { source: ByteSource };

/** A quick test of the name alone. */
export function mayBePart(path: string): boolean {
  return (
    /\.\d{2,}$/.test(path) ||
    formats.some((format) => format.kind === 'archive' && format.parts?.suffix.test(path))
  );
}

/** Resolves to undefined unless the input is the path of a part. */
export async function findParts(input: unknown, options: TaskOptions = {}): Promise<PartsSource | undefined> {
  if (typeof input !== 'string' || !mayBePart(input)) return undefined;
  for (const format of archiveFormats()) {
    const parts = await format.parts?.find(input);
    if (parts) return parts;
  }
  return findNumberedParts(input, options);
}

export async function openWhole(input: Input, signal?: AbortSignal): Promise<OpenInput> {
  return inputOf(await findParts(input, { signal })) ?? openInput(input, signal);
}

/** Opens an input for work that has to seek. A stream is read into memory first. */
export async function openWholeSeekable(input: Input, signal?: AbortSignal): Promise<SeekableWhole> {
  return inputOf(await findParts(input, { signal })) ?? openSeekable(input, signal);
}

function inputOf(source: PartsSource | undefined): SeekableWhole | undefined {
  if (!source) return undefined;
  const close = (): Promise<void> => source.close();
  return { feed: sourceFeed(source), source, file: source, mode: source.derivedMode, close };
}

/** Throws for the path of a part, since changing one would ruin the whole. */
export async function checkIsNoPart(target: unknown, options: TaskOptions): Promise<void> {
  const whole = await findParts(target, options);
  // A lone first part may be a whole file. If it is not, it is refused as any file that ends early is.
  if (whole && whole.files.length + whole.fileParts.gaps.length > 1) throw partsRefusal(String(target));
}

export function partsRefusal(name: string): GzlensError {
  return misuse(
    `Cannot change ${visible(name)}: it is one of several parts of a file, which can only be read`,
  );
}

/** Keeps one path for all the parts of a file: the one that people open, if it is given. Other paths stay. */
export async function oncePerWhole(paths: readonly string[], options: TaskOptions = {}): Promise<string[]> {
  if (!paths.some(mayBePart)) return [...paths];
  const absolute = paths.map((path) => nativePaths.resolve(path));
  const given = new Set(absolute);
  /** For each part that has been met, the part that stands for it. */
  const chosen = new Map<string, string>();
  for (const path of absolute) {
    options.signal?.throwIfAborted();
    const whole = chosen.has(path) ? undefined : await findParts(path, options).catch(leaveToReader);
    if (!whole) continue;
    const parts = whole.files.map(({ source }) => source.path).filter((part) => given.has(part));
    for (const part of parts) chosen.set(part, parts.includes(whole.name) ? whole.name : parts[0]);
  }
  return paths.filter((_, at) => (chosen.get(absolute[at]) ?? absolute[at]) === absolute[at]);
}

/** A file that cannot be read stays in the list, so that the work on it reports it by name. */
function leaveToReader(error: unknown): undefined {
  if (error instanceof GzlensError) return undefined;
  throw error;
}
