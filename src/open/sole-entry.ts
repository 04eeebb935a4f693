import { type EntryFacts, partsOf } from '../base/entry';
import type { TaskOptions } from '../base/options';
import type { Archive } from '../core/archive/archive';
import { safeBaseName } from '../core/names/file-names';
import { contentSource } from '../core/read/content-source';
import type { MemberFile } from '../core/read/member-file';
import { contentName } from './suffixes';

/** A compressed file as an archive of its content, so that a path can go on through it: `logs/a.log.gz/a.log`. */
export async function soleEntry(file: MemberFile, path: string, options?: TaskOptions): Promise<Archive> {
  const header = await file.firstHeader();
  await file.scan.finish(options);
  const { size } = file.scan.report;
  const names = new Set([contentName(partsOf(path).at(-1) ?? ''), safeBaseName(header?.name ?? '')]);
  const unknown = {
    compressedSize: null,
    mode: null,
    method: null,
    encryption: null,
    comment: null,
    linkTarget: null,
  };
  const facts = { ...unknown, type: 'file', size, mtime: header?.mtime ?? null } as const;
  return {
    format: file.stream.format,
    entries: [...names].flatMap((name): EntryFacts[] => (name ? [{ ...facts, path: name }] : [])),
    problems: [],
    comment: null,
    done: true,
    until: () => Promise.resolve(),
    content: () => file,
    source: () => contentSource(file, size),
  };
}
