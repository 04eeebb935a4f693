/** Verifies many files, and those in folders. One that cannot be read does not stop the others. */
import { GzlensError } from '../../base/errors';
import type { ReaderOptions } from '../../base/options';
import type { Report } from '../../core/decode/report';
import { isContainerFormat } from '../../formats/lookup';
import { identify } from '../../open/detect';
import { whileOpen } from '../../open/open-stream';
import { oncePerWhole, openWhole } from '../../open/parts/open-whole';
import { isPackedName } from '../../open/suffixes';
import { filesBelow, isFolder } from '../../platform/files/files-below';
import type { Input } from '../../platform/files/input';
import { verify, type VerifyOptions } from './verify';

export interface VerifyEachOptions extends VerifyOptions {
  /** A folder then stands for the compressed files and archives below it. */
  recursive?: boolean;
  /** Is called as a path's turn comes, and gives what to read for it. */
  inputOf: (path: string) => Input;
  progressOf: (path: string) => VerifyOptions['onProgress'];
}

export type Outcome =
  | { type: 'verified'; path: string; report: Report }
  | { type: 'unreadable'; path: string; error: GzlensError }
  | { type: 'unlisted'; error: Error }
  | { type: 'skipped'; path: string };

export async function* verifyEach(
  paths: string[],
  { recursive, inputOf, progressOf, ...options }: VerifyEachOptions,
): AsyncGenerator<Outcome> {
  const verifyOne = async (path: string): Promise<Outcome> => {
    try {
      const report = await verify(inputOf(path), { onProgress: progressOf(path), ...options });
      return { type: 'verified', path, report };
    } catch (error) {
      if (error instanceof GzlensError) return { type: 'unreadable', path, error };
      throw error;
    }
  };
  for (const given of paths) {
    if (!recursive || !isFolder(given)) {
      yield verifyOne(given);
      continue;
    }
    const unlisted: Outcome[] = [];
    const onError = (error: unknown): void => void unlisted.push({ type: 'unlisted', error: error as Error });
    const found = [...filesBelow(given, { onError })];
    yield* unlisted;
    for (const path of await oncePerWhole(found))
      yield (await isPacked(path, options)) ? verifyOne(path) : { type: 'skipped', path };
  }
}

/** Whether a file in a folder is one to verify: it is named as compressed or as an archive, or its bytes are. */
async function isPacked(path: string, options: ReaderOptions): Promise<boolean> {
  if (isPackedName(path)) return true;
  try {
    return await whileOpen(
      openWhole(path),
      async ({ feed }) => feed.size !== 0 && isContainerFormat((await identify(feed, options)).format),
    );
  } catch (error) {
    // What cannot be read may be packed, and verifying it says why it cannot.
    if (error instanceof GzlensError) return true;
    throw error;
  }
}
