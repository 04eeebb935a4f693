/** Chooses where a file is extracted to when nobody says, so that nothing is scattered. */
import { type EntryFacts, partsOf } from '../../base/entry';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import { safeName, suffixOf } from '../../core/names/file-names';
import { archiveFormats } from '../../formats/lookup';
import { openStream, whileOpen } from '../../open/open-stream';
import { openWhole } from '../../open/parts/open-whole';
import { contentName, isPackedName } from '../../open/suffixes';
import { basename, dirname, nativePaths } from '../../platform/path';
import { list } from '../read/list';
import { archiveToExtract } from './extract';

/** A `file` beside a compressed one, the `current` folder for an archive with one top folder, or else a `new` folder. */
export interface DefaultTarget {
  kind: 'file' | 'current' | 'new';
  path: string;
}

export async function defaultTarget(
  path: string,
  options: ReaderOptions & TaskOptions,
): Promise<DefaultTarget> {
  const { name, archive } = await whileOpen(openWhole(path, options.signal), async ({ feed, file }) => {
    const whole = basename(file?.name ?? path);
    return { name: whole, archive: await archiveToExtract(await openStream(feed, options), whole, options) };
  });
  if (!archive) return { kind: 'file', path: nativePaths.join(dirname(path), contentName(name)) };
  let entries: readonly EntryFacts[] = [];
  const ignore = (): void => undefined;
  await list(path, options, {
    start: ignore,
    member: ignore,
    entries: (all) => (entries = all),
    pause: () => Promise.resolve(),
  });
  return hasOneTopFolder(entries) ? { kind: 'current', path: '.' } : { kind: 'new', path: folderName(name) };
}

function hasOneTopFolder(entries: readonly EntryFacts[]): boolean {
  const tops = new Set<string>();
  for (const { path, type } of entries) {
    const parts = partsOf(path);
    if (type !== 'directory' && parts.length < 2) return false;
    if (parts.length > 0) tops.add(parts[0]);
  }
  return tops.size === 1 && !tops.has('..');
}

/** Gives `a` for `a.zip`, `a.tar.gz` and `a.tgz`. */
function folderName(fileName: string): string {
  const stem = (name: string): string => name.slice(0, -suffixOf(name).length);
  if (!isPackedName(fileName)) return safeName(`${fileName}.out`) ?? 'content';
  const rest = stem(fileName);
  const namesArchive = archiveFormats().some(
    ({ suffixes, scanner }) => scanner && suffixOf(rest) in suffixes,
  );
  return safeName(namesArchive ? stem(rest) : rest) ?? 'content';
}
