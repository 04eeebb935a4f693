/** Finds the files of a rotated log, given any one of them. */
import { visible } from '../../base/display';
import { GzlensError } from '../../base/errors';
import type { ReaderOptions } from '../../base/options';
import { Recent } from '../../base/recent';
import { FileSource } from '../../platform/files/file-source';
import { filesIn } from '../../platform/files/walk';
import { basename, dirname, join } from '../../platform/path';
import { parseRotatedName } from './names';
import { inOrder } from './order';
import { type SetFile, startOf, withContent } from './set-file';

/** Measuring a compressed file takes a pass over it. */
const contentSizes = new Recent<string, number>(16);

/** Counts the files of a file's set, and gives a name of the set that is the same for all of them where that can be. */
export async function describeSet(path: string): Promise<{ name: string; fileCount: number }> {
  const { base } = parseRotatedName(basename(path));
  const isUsable = /[^.]/.test(base) && parseRotatedName(base).base === base;
  return { name: isUsable ? base : basename(path), fileCount: (await namesInSet(path)).length };
}

function namesInSet(path: string): Promise<string[]> {
  const { base } = parseRotatedName(basename(path));
  const start = base.slice(0, Math.max(base.lastIndexOf('.'), 0));
  return filesIn(dirname(path), (name) => name.startsWith(start) && parseRotatedName(name).base === base);
}

/** Keeps the first path of each set, so that `app.log*` does not read one set once for each of its files. */
export function onePathEach(paths: string[]): string[] {
  const firsts = new Map<string, string>();
  for (const path of paths) {
    const key = join(dirname(path), `${parseRotatedName(basename(path)).base}.`);
    if (!firsts.has(key)) firsts.set(key, path);
  }
  return [...firsts.values()];
}

/** The files, oldest first. The path itself need not exist, as long as some file of its set does. */
export async function listSet(path: string, options: ReaderOptions): Promise<SetFile[]> {
  const names = await namesInSet(path);
  const found = await Promise.all(
    names.sort().map(async (name) => {
      const source = await FileSource.openIfThere(join(dirname(path), name));
      if (source) source.followsRenames = true;
      return source ? [{ ...parseRotatedName(name), name, source }] : [];
    }),
  );
  const files = await withoutCopies(found.flat(), options);
  if (files.length === 1) files[0].gap = await describeLookalikes(files[0], names);
  if (files.length > 0) return inOrder(files, options);
  // This gives the usual message for a file that is missing or is a folder.
  await FileSource.open(path);
  throw new GzlensError('not-found', `There is no file of the log ${visible(path)}`);
}

/** A set of one file beside others with its name and a number has probably been rotated by a rule that is not known. */
async function describeLookalikes({ base, source }: SetFile, own: string[]): Promise<string | undefined> {
  const stem = base.replace(/\d*(?:\.[a-z]\w*)?$/i, '');
  const isAlike = (name: string): boolean =>
    !own.includes(name) &&
    [base, stem].some((start) => name.startsWith(start) && /^[-_.]?\d/.test(name.slice(start.length)));
  const other = (await filesIn(dirname(source.path), isAlike)).sort().at(0);
  return (
    other && `No other file is of this log. Names such as ${visible(other)} are not known as rotated ones`
  );
}

/**
 * Leaves out a file whose content another one has. `app.log.1` and `app.log.1.gz` both exist while the first is being
 * compressed, and a link such as `app.log` may lead to today's file.
 */
async function withoutCopies(files: SetFile[], options: ReaderOptions): Promise<SetFile[]> {
  const places = new Map<string, SetFile[]>();
  const identities = new Set<string>();
  for (const file of files.toSorted((a, b) => b.name.length - a.name.length)) {
    const { identity } = file.source;
    // Some network drives give every file the identity 0.
    if (identity !== '0' && identities.has(identity)) continue;
    identities.add(identity);
    const place = `${file.date} ${file.number}`;
    const others = places.get(place) ?? [];
    places.set(place, others);
    const twin = await findTwin(file, others, options);
    if (!twin) others.push(file);
    else if ((await contentSize(file, options)) >= (await contentSize(twin, options)))
      others[others.indexOf(twin)] = file;
  }
  return [...places.values()].flat();
}

async function findTwin(
  file: SetFile,
  others: SetFile[],
  options: ReaderOptions,
): Promise<SetFile | undefined> {
  for (const other of others) {
    const [a, b] = await Promise.all([file, other].map(async (each) => (await startOf(each, options)).head));
    const length = Math.min(a.length, b.length);
    // A compressed file with no more than a header has only just been begun.
    const isBegun = [file, other].some(
      ({ isPacked, source }, at) => isPacked && source.size < 512 && [a, b][at].length === 0,
    );
    if ((length > 0 || isBegun) && a.compare(b, 0, length, 0, length) === 0) return other;
  }
  return undefined;
}

async function contentSize(file: SetFile, options: ReaderOptions): Promise<number> {
  const { path, version, size } = file.source;
  const key = `${path} ${version}`;
  const measured = await withContent(file, options, async ({ stream, scan }) => {
    if (stream.decoding.isPlainFile) return size;
    if (contentSizes.get(key) === undefined) await scan.finish();
    return contentSizes.get(key) ?? contentSizes.set(key, scan.report.size);
  });
  return measured ?? 0;
}
