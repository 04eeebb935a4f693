import { basename } from 'node:path';
import { type Input, openInput } from '../io/input';
import { writeFolder } from '../io/staged-folder';
import { chosenMembers } from '../members/chosen-members';
import { PendingDamage } from '../members/damage';
import { contentName, DistinctNames, safeBaseName } from './file-names';
import type { SaveOptions } from './save';

export interface ExtractOptions extends SaveOptions {
  /** @internal The name of an input that is not a path. */
  inputName?: string;
}

export interface ExtractedFile {
  /** Below the folder. */
  path: string;
  size: number;
}

/**
 * Writes each member to its own file, under its stored name and time. No file appears until all are written. What
 * decodes of a damaged member is written too, and then a `DamageError` is thrown.
 */
export async function extract(
  input: Input,
  folder: string,
  options: ExtractOptions = {},
): Promise<ExtractedFile[]> {
  const opened = await openInput(input, options.signal);
  const { file } = opened;
  const inputName = file ? basename(file.path) : options.inputName;
  const fallback = inputName === undefined ? 'content' : contentName(inputName);
  const damage = new PendingDamage(options.onProblem);
  const names = new DistinctNames();
  const files: ExtractedFile[] = [];
  try {
    await writeFolder(folder, { ...options, mode: file?.derivedMode, original: file }, async (add) => {
      for await (const { header, copyTo } of chosenMembers(opened, options, damage)) {
        // Without a header there is no content either, only a problem to report.
        if (!header) {
          await copyTo(() => Promise.resolve());
          continue;
        }
        const name = names.claim(safeBaseName(header.name ?? '') ?? fallback);
        await add({ name, mtime: header.mtime }, async (write) => {
          files.push({ path: name, size: await copyTo(write) });
        });
      }
    });
  } finally {
    await opened.close();
  }
  damage.raise();
  return files;
}
