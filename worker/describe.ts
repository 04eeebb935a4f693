import type { Format } from '../src/base/format';
import { changeSince } from '../src/core/seek/stamp';
import { abilitiesOf, formatKind } from '../src/formats/abilities';
import { identifyFile } from '../src/open/container';
import { FormatError } from '../src/open/open-stream';
import { archiveFacts } from './archive-handlers';
import type { OpenFiles } from './open-files';
import type { Description, FileRef } from './protocol';

export async function describeFile(
  files: OpenFiles,
  ref: FileRef,
  since: string | undefined,
  signal: AbortSignal,
): Promise<Description> {
  const { source, version, stamp } = await files.state(ref);
  const change = since === undefined ? undefined : await changeSince(since, source, version);
  const known = { compressedSize: source.size, version, stamp, change, storedName: null, trail: [] };
  try {
    const { file, container, location } = await files.level(ref, signal);
    const archive = await container?.archive();
    const header = file.stream.directory ? null : await file.firstHeader();
    const contentFormat = (await container?.contentFormat()) ?? (await identifyFile(file)).format;
    return {
      ...known,
      ...formatFacts(file.stream.format, contentFormat),
      compressedSize: file.source.size,
      storedName: header?.name ?? null,
      bgzf: Boolean(header?.bgzfBlockSize),
      archive: container && archive && archiveFacts(container, archive),
      trail: location ? [...location.trail, ...(container ? [ref.entry ?? ''] : [])] : [],
      isAtLimit: container?.isAtLimit,
    };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { ...known, ...formatFacts(error.format, error.format), refusal: `${error.message}.` };
  }
}

function formatFacts(
  format: Format,
  contentFormat: Format,
): Pick<Description, 'format' | 'abilities' | 'contentFormat' | 'contentKind'> {
  return { format, abilities: abilitiesOf(format), contentFormat, contentKind: formatKind(contentFormat) };
}
