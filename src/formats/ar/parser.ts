/** Reads an ar archive's headers, with long names as GNU, BSD and Microsoft write them. */
import { isZeros } from '../../base/bytes/byte-source';
import { grouped } from '../../base/display';
import { blankEntry } from '../../base/entry';
import type { ParserListener, Reading } from '../../core/archive/parsing-scanner';
import type { Fault } from '../../core/decode/faults';

export const magic = '!<arch>\n';
const headerSize = 60;
/** The largest table of names that is read. */
const maxNamesSize = 16 * 1024 * 1024;

/** The linker's tables of symbols are no files. */
const symbolTable = /^(?:\/|\/SYM64\/|\/<\w+>\/|__\.SYMDEF(?:_64)?(?: SORTED)?)$/;

export function* parseAr(listener: ParserListener): Reading {
  const fault = yield* readEntries(listener);
  if (fault) listener.fault(fault);
}

/** Returns the fault that ends the reading, if there is one. */
function* readEntries(listener: ParserListener): Reading<Fault | undefined> {
  let longNames: Buffer = Buffer.alloc(0);
  for (let offset = magic.length; ;) {
    const fault = (kind: 'truncated' | 'bad-header', what: string): Fault => ({
      kind,
      offset,
      length: 0,
      message: `The ar archive ${what} at offset ${grouped(offset)}`,
    });
    const bytes = yield { offset, length: headerSize };
    const header = bytes.toString('latin1');
    if (/^\n?$/.test(header)) return undefined;
    if (isZeros(bytes) && (yield* isPadding(offset + bytes.length))) return undefined;
    if (header.length < headerSize) return fault('truncated', 'ends early, in the header');
    const field = (start: number, end: number): string => header.slice(start, end).trim();
    if (!header.endsWith('`\n') || !/^\d+$/.test(field(48, 58)))
      return fault('bad-header', 'cannot be read on from an invalid header');

    const name = header.slice(0, 16).trimEnd();
    const size = Number(field(48, 58));
    // BSD puts a long name before the data, and GNU into a table that the header points into.
    const nameSize = name === '//' ? size : Number(/^#1\/(\d+)$/.exec(name)?.[1] ?? 0);
    if (nameSize > Math.min(size, maxNamesSize)) return fault('bad-header', 'has a name that is too long');
    const start = offset + headerSize;
    const stored = nameSize > 0 ? yield { offset: start, length: nameSize } : undefined;
    if (stored && stored.length < nameSize) return fault('truncated', 'ends early, in a name');
    const path = stored
      ? nameAt(stored, 0)
      : /^\/\d+$/.test(name)
        ? nameAt(longNames, Number(name.slice(1)))
        : undefined;
    const end = start + size;

    if (name === '//') longNames = stored ?? longNames;
    else if (!symbolTable.test(path?.toString('latin1') ?? name)) {
      if (path?.length === 0) listener.fault(fault('bad-header', 'lacks the long name of the entry'));
      const [mtime, mode] = [parseInt(field(16, 28), 10), parseInt(field(40, 48), 8)];
      const dataSize = size - nameSize;
      listener.entry(
        {
          ...blankEntry,
          size: dataSize,
          mtime: mtime > 0 ? mtime : null,
          mode: mode & 0o7777 || null,
          dataOffset: end - dataSize,
          dataSize,
        },
        {
          path: path?.length ? path : Buffer.from(name.replace(/^\/|\/$/, '') || 'content', 'latin1'),
          linkTarget: null,
        },
      );
    } else if (size > nameSize && (yield { offset: end - 1, length: 1 }).length === 0) {
      return fault('truncated', 'ends early, in the table of symbols');
    }
    offset = end + (end % 2);
  }
}

/** Whether there are only zeros from an offset on, as bsdtar writes to fill a block. */
function* isPadding(start: number): Reading<boolean> {
  const length = 64 * 1024;
  for (let offset = start; ; offset += length) {
    const bytes = yield { offset, length };
    if (!isZeros(bytes)) return false;
    if (bytes.length < length) return true;
  }
}

/** A name ends with a slash and a line end, or with a NUL. */
function nameAt(bytes: Buffer, start: number): Buffer {
  const rest = bytes.subarray(start);
  const end = rest.findIndex((byte) => byte === 0 || byte === 0x0a);
  return end < 0 ? rest : rest.subarray(0, end - Number(rest[end] === 0x0a && rest[end - 1] === 0x2f));
}
