/** Finds the parts of a split zip: `name.z01`, `name.z02` and so on, and last `name.zip` (APPNOTE, 8.3). */
import { visible } from '../../../base/display';
import { Recent } from '../../../base/recent';
import type { FileSource } from '../../../platform/files/file-source';
import { openIfFile, type Part, partsBeside, PartsSource } from '../../../platform/files/parts-source';
import { basename } from '../../../platform/path';
import { readSignature, signatures } from '../records/record';
import { lastDiskOf } from './locate';

/** WinZip names the parts of a `.zipx` with `.zx01` and so on. */
const partName = /^(?<stem>.*)\.(?:zip(?<lastX>x?)|z(?<x>x?)(?<number>0[1-9]|[1-9]\d{1,9}))$/is;

/** The editor asks about a zip with each request, so its end is read once for each version. */
const lastDisks = new Recent<string, number>(256);

/** Resolves to undefined unless the path is that of a part. A name does not show that: `game.z64` is none. */
export async function findSplitZip(path: string): Promise<PartsSource | undefined> {
  const groups = partName.exec(basename(path))?.groups;
  const own = groups && (await openIfFile(path));
  if (!own) return undefined;
  const { stem = '', lastX = '', x = lastX, number } = groups as Partial<typeof groups>;
  if (number === undefined && (await lastDiskIn(own)) === 0) return undefined;

  const found = await partsBeside(path, stem, (suffix) => indexOfSuffix(suffix, x));
  const named = found.find(({ index }) => index === Infinity);
  const lastDisk = named ? await lastDiskIn(named.source) : 0;
  const isUpper = basename(path)[stem.length + 1] === 'Z';
  const withSuffix = (suffix: string): string => stem + (isUpper ? suffix.toUpperCase() : suffix);
  const layout = {
    format: 'zip',
    wholeName: withSuffix(`.zip${x}`),
    nameOf: (index: number): string => withSuffix(`.z${x}${String(index + 1).padStart(2, '0')}`),
    // No offset depends on the size of a missing part, so one byte is enough to mark its place.
    gapLength: (): number => 1,
    hasOwnOffsets: true,
  } as const;

  if (named && lastDisk > 0) {
    // Parts with higher numbers are left over from an earlier zip of that name.
    if (Number(number) > lastDisk) return undefined;
    const parts = [...found.filter(({ index }) => index < lastDisk), { ...named, index: lastDisk }];
    return new PartsSource({ ...layout, parts });
  }
  const parts = found.filter((part) => part !== named);
  if (!(await startsSplitZip(parts.at(0)))) return undefined;
  const state = named ? 'is cut or belongs to another zip' : 'is missing';
  const cause = `the last part, ${visible(named?.name ?? layout.wholeName)}, ${state}`;
  return new PartsSource({ ...layout, parts, ending: { cause, isCertain: true } });
}

/** The last part sorts after all others, since only its content tells its index. */
function indexOfSuffix(suffix: string, wantedX: string): number | undefined {
  const groups = partName.exec(suffix)?.groups;
  const { lastX = '', x = lastX, number } = (groups ?? {}) as Partial<Record<string, string>>;
  if (!groups || x.length !== wantedX.length) return undefined;
  return number === undefined ? Infinity : Number(number) - 1;
}

async function lastDiskIn(file: FileSource): Promise<number> {
  const key = `${file.path}/${file.version}`;
  return lastDisks.get(key) ?? lastDisks.set(key, await lastDiskOf(file).finally(() => file.close()));
}

/** The first part begins with the signature of a data descriptor (APPNOTE, 8.5.3). */
async function startsSplitZip(part: Part | undefined): Promise<boolean> {
  if (part?.index !== 0) return false;
  return (await readSignature(part.source, 0).finally(() => part.source.close())) === signatures.descriptor;
}
