import { GzlensError } from '../../base/errors';
import type { ReaderOptions } from '../../base/options';
import { isContainerFormat } from '../../formats/lookup';
import { identify } from '../../open/detect';
import { whileOpen } from '../../open/open-stream';
import { openWhole } from '../../open/parts/open-whole';
import { isPackedName } from '../../open/suffixes';

/** Whether a file in a folder is one to verify: it is named as compressed or as an archive, or its bytes are. */
export async function isPacked(path: string, options: ReaderOptions): Promise<boolean> {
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
