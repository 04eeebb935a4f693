/** Extracts a compressed file that holds no archive. */
import type { Write } from '../../base/bytes/sink';
import { excerpt } from '../../base/display';
import { GzlensError } from '../../base/errors';
import type { Header } from '../../base/header';
import { DistinctNames, lastPart, safeBaseName } from '../../core/names/file-names';
import type { MemberStream } from '../../core/read/member-stream';
import { streamFormat } from '../../formats/lookup';
import { contentName } from '../../open/suffixes';
import type { OpenInput } from '../../platform/files/input';
import { ItemFailure } from '../../platform/stage/staged-item';
import { chosenMembers } from '../read/chosen-members';
import type { SaveOptions } from '../write/save';
import type { Unpacker } from './unpacker';

const discard: Write = () => Promise.resolve();

export async function extractMembers(
  input: OpenInput,
  inputName: string | undefined,
  stream: MemberStream,
  unpacker: Unpacker,
  options: SaveOptions,
): Promise<void> {
  const fallback = inputName === undefined ? 'content' : contentName(inputName);
  const nameOf = memberNamer(fallback, unpacker);
  // In a format whose members have no names, all members are pieces of one file.
  const isOneFile = !streamFormat(stream.format)?.namesMembers && !options.members;
  const members = chosenMembers(input, stream, options, unpacker.damage);
  try {
    let next = await members.next();
    // BGZF cuts one file into many members, so the file continues until a member has a name of its own.
    const copyFile = async (write: Write, isBgzf: boolean): Promise<void> => {
      do {
        if (!next.done) await next.value.copyTo(write);
        next = await members.next();
      } while (!next.done && (isOneFile || (isBgzf && !next.value.header?.name)));
    };
    for (let isFirst = true; !next.done || (isFirst && isOneFile); isFirst = false) {
      const header = next.value?.header;
      const isBgzf = Boolean(header?.bgzfBlockSize) && !options.members;
      const first = next;
      // Without a header there is no content either, only a problem to report.
      if (header ?? isOneFile) {
        const facts = { path: nameOf(header), mtime: header?.mtime ?? null, mode: null };
        await unpacker.addFile(facts, undefined, ({ write }) =>
          copyFile(write, isBgzf).catch(failExtraction),
        );
      }
      // If the file could not be created, its members must still be read past.
      if (next === first) await copyFile(discard, isBgzf);
    }
  } finally {
    await members.return();
  }
}

/** A member cannot be left half read, so a failure in its middle ends the extraction. */
function failExtraction(error: unknown): never {
  throw error instanceof ItemFailure
    ? new GzlensError(error.code, error.message, { cause: error.cause })
    : error;
}

/**
 * Gives each member a name that is safe and distinct on every system. Appending to a log repeats its name, so
 * numbering a repeated name is the rule and gets no warning. Any other change gets one.
 */
function memberNamer(fallback: string, unpacker: Unpacker): (header?: Header | null) => string {
  const names = new DistinctNames();
  const seen = new Set<string>();
  return (header) => {
    const stored = lastPart(header?.name ?? '');
    const name = names.claim(safeBaseName(stored) ?? fallback);
    if (stored !== '' && name !== stored && !seen.has(stored))
      unpacker.report(
        'renamed-entry',
        stored,
        `was written as ${excerpt(name, 200)}: its name does not suit every system`,
      );
    seen.add(stored);
    return name;
  };
}
