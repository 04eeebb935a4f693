/** Describes a file from its first few kilobytes, without a scan. */
import type { ByteSource } from '../../base/bytes/byte-source';
import type { Format, FormatKind } from '../../base/format';
import { changeSince } from '../../core/seek/stamp';
import { type Abilities, abilitiesOf, formatKind } from '../../formats/abilities';
import { identifyFile } from '../../open/container';
import { FormatError } from '../../open/open-stream';
import type { Level } from '../../open/tree-paths';
import { type ArchiveFacts, archiveFacts } from './listing';

/** One version of a file's bytes. */
export interface FileState {
  source: ByteSource;
  version: string;
  stamp: string;
}

export interface Description {
  format: Format;
  abilities: Abilities;
  /** Why the file cannot be read, if its format is not supported. */
  refusal?: string;
  compressedSize: number;
  /** The version changes whenever the file does. */
  version: string;
  /** Pass the stamp as `since` in a later request to learn how the file has changed. */
  stamp: string;
  /** How the file has changed. After `grew`, all earlier content is unchanged. */
  change?: 'none' | 'grew' | 'cut' | 'replaced';
  /** What the decoded content looks like. Empty content is `text`, other binary content `unknown`. */
  contentFormat: Format;
  contentKind: FormatKind;
  /** The name stored in the first member. */
  storedName: string | null;
  /** Whether the file is not compressed, and is read as its own content. */
  isPlain?: boolean;
  /** Whether the first member is a BGZF block. */
  bgzf?: boolean;
  /** It is set for an archive, compressed or not. */
  archive?: ArchiveFacts;
  /** The paths of the entries that lead here and are containers, from the outside in. */
  trail: string[];
  /** Whether the content lies too deep to be opened as a file. */
  isAtLimit?: boolean;
}

/**
 * @param open Opens what is to be described: the file, or something inside it.
 * @param request The tree path of what `open` opens, and the stamp to compare the file with.
 */
export async function describeFile(
  { source, version, stamp }: FileState,
  open: () => Promise<Level>,
  { entry = '', since }: { entry?: string; since?: string },
): Promise<Description> {
  const change = since === undefined ? undefined : await changeSince(since, source, version);
  const known = { compressedSize: source.size, version, stamp, change, storedName: null, trail: [] };
  try {
    const { file, container, location } = await open();
    const archive = await container?.archive();
    const header = file.stream.directory ? null : await file.stream.firstHeader();
    const contentFormat = (await container?.contentFormat()) ?? (await identifyFile(file)).format;
    return {
      ...known,
      ...formatFacts(file.stream.format, contentFormat),
      ...(file.source.fileParts && { abilities: readOnly(abilitiesOf(file.stream.format)) }),
      compressedSize: file.source.size,
      storedName: header?.name ?? null,
      isPlain: file.stream.decoding.isPlainFile,
      bgzf: Boolean(header?.bgzfBlockSize),
      archive: container && archive && archiveFacts({ container, archive }),
      trail: location ? [...location.trail, ...(container ? [entry] : [])] : [],
      isAtLimit: container?.isAtLimit,
    };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { ...known, ...formatFacts(error.format, error.format), refusal: `${error.message}.` };
  }
}

/** A file in several parts cannot be changed, whatever its format allows. */
function readOnly(abilities: Abilities): Abilities {
  return { ...abilities, canAppend: false, canEdit: false };
}

function formatFacts(
  format: Format,
  contentFormat: Format,
): Pick<Description, 'format' | 'abilities' | 'contentFormat' | 'contentKind'> {
  return { format, abilities: abilitiesOf(format), contentFormat, contentKind: formatKind(contentFormat) };
}
