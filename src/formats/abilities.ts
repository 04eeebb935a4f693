/** What a format can do, as plain data for code that cannot load the registry, such as the editor's page. */
import type { Format, FormatKind } from '../base/format';
import type { Preset } from '../core/format/definition';
import type { Compression } from '../core/write/compression';
import { archiveFormat, archiveWriter, definitionOf, packerNamed, streamFormat, writables } from './lookup';

export interface Abilities {
  kind: FormatKind;
  /** Whether each member is a file on a disk, so that the commands for one file do not apply. */
  joinsFiles: boolean;
  /** What one member is called in a count, such as "zstd frame". */
  memberNoun: string;
  /** Whether a member has a name and a time. */
  namesMembers: boolean;
  /** Whether files can be concatenated, and members saved as a file. */
  canJoin: boolean;
  canAppend: boolean;
  canRecover: boolean;
  /** Whether its entries can be changed. */
  canEdit: boolean;
  compressesEntries: boolean;
  takesDictionary: boolean;
  takesPassword: boolean;
}

export function formatKind(name: Format): FormatKind {
  if (name === 'text' || name === 'html') return 'text';
  if (name === 'rotated') return 'stream';
  return definitionOf(name)?.kind ?? (name === 'unknown' ? name : 'foreign');
}

export function abilitiesOf(name: Format): Abilities {
  const [stream, archive] = [streamFormat(name), archiveFormat(name)];
  const joinsFiles = name === 'rotated';
  const noun = stream && stream.noun !== 'member' ? `${stream.label ?? name} ${stream.noun}` : 'member';
  return {
    kind: formatKind(name),
    joinsFiles,
    memberNoun: joinsFiles ? 'file' : noun,
    namesMembers: joinsFiles || stream?.namesMembers === true,
    canJoin: stream?.canJoin === true,
    canAppend: stream ? stream.canJoin === true && stream.writers !== undefined : archive?.canEdit === true,
    canRecover: stream?.recover !== undefined,
    canEdit: archive?.canEdit === true,
    compressesEntries: archive?.compressesEntries === true,
    takesDictionary: definitionOf(name)?.takesDictionary === true,
    takesPassword: archive?.takesPassword === true,
  };
}

export interface CompressChoice extends Preset {
  format: Compression['format'];
  /** The archive that the inputs are put into, such as a tar. `format` is then its compression, or itself. */
  archive?: Compression['format'];
  takesFolders: boolean;
}

/** The presets of all formats that can be written. */
export function compressChoices(): CompressChoice[] {
  return writables()
    .flatMap(({ name, presets = [] }) => {
      const archive = packerNamed(name)?.name;
      const takesFolders = (archive ?? archiveWriter(name)) !== undefined;
      return presets.map((preset) => ({
        ...preset,
        format: preset.compression ?? name,
        archive,
        takesFolders,
      }));
    })
    .sort((a, b) => Number(a.isRare === true) - Number(b.isRare === true));
}
