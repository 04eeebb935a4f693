import { FormatError } from '../src/core/read/member-stream';
import { changeSince } from '../src/core/seek/stamp';
import { identifyFile } from '../src/open/container';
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
    const header = file.stream.zip ? null : await file.firstHeader();
    return {
      ...known,
      format: file.stream.format,
      compressedSize: file.source.size,
      contentFormat: (await container?.contentFormat()) ?? (await identifyFile(file)).format,
      storedName: header?.name ?? null,
      bgzf: Boolean(header?.bgzfBlockSize),
      archive: container && archive && archiveFacts(container, archive),
      trail: location ? [...location.trail, ...(container ? [ref.entry ?? ''] : [])] : [],
      isAtLimit: container?.isAtLimit,
    };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { ...known, format: error.format, refusal: `${error.message}.`, contentFormat: error.format };
  }
}
