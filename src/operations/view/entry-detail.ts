/** Gathers what the editor shows of one entry or folder. */
import type { EntryType } from '../../base/entry';
import { DamageError } from '../../base/errors';
import type { Format, FormatKind } from '../../base/format';
import type { Problem } from '../../base/problem';
import { describeEntry } from '../../core/format/describe-entry';
import type { Field } from '../../core/format/fields';
import { formatKind } from '../../formats/abilities';
import { identifyFile } from '../../open/container';
import { type EntryLocation, treeOf } from '../../open/tree-paths';
import { archiveFacts } from './listing';

export interface EntryStat {
  type: EntryType;
  size: number;
  isEditable: boolean;
}

export interface EntryDetail extends EntryStat {
  fields: Field[];
  isEncrypted: boolean;
  /** The paths of the containers that it is in, from the outside in. */
  trail: string[];
  /** It is absent for a folder, and when `refusal` is set. */
  contentFormat?: Format;
  contentKind?: FormatKind;
  /** Why none of its content can be read. */
  refusal?: Problem;
}

/** Returns an entry's type and size without reading its content. */
export function statEntry(location: EntryLocation): EntryStat {
  const { type = 'directory', size = 0 } = location.node.entry ?? {};
  return { type, size, isEditable: archiveFacts(location).isEditable };
}

export async function entryDetail(location: EntryLocation): Promise<EntryDetail> {
  const { container, archive, node, trail } = location;
  const { entry } = node;
  const known = {
    ...statEntry(location),
    fields: entry ? describeEntry(entry) : [],
    isEncrypted: Boolean(entry?.encryption),
    trail,
  };
  if (!entry || node.folder) return known;
  try {
    const { format } = await identifyFile((await container.keptEntry({ container, archive, entry })).content);
    return { ...known, contentFormat: format, contentKind: formatKind(format) };
  } catch (error) {
    if (!(error instanceof DamageError)) throw error;
    return { ...known, refusal: error.problem };
  }
}

/** Returns the children of a folder, once the whole archive has been listed. */
export async function listFolder(
  { archive, node }: EntryLocation,
  signal: AbortSignal,
): Promise<[name: string, type: EntryType][]> {
  await archive.until(() => false, { signal });
  // This call adds the newly listed entries to the tree that `node` is in.
  treeOf(archive);
  const children = [...(node.folder?.children.values() ?? [])];
  return children.map(({ name, entry }) => [name, entry?.type ?? 'directory']);
}
