import { blankEntry } from '../../base/entry';
import { type ParserListener, ParsingScanner, type Reading } from '../../core/archive/parsing-scanner';
import { trailingBytes } from '../../core/decode/faults';
import { CpioParser } from './parser';

/** A reader that cannot seek holds the rest of an initramfs in memory, since its size is known only at its end. */
const maxRestSize = 512 * 1024 * 1024;

/** The compressions that Linux takes for an initramfs, by their first bytes. */
const suffixes = {
  '1f8b': 'gz',
  '425a68': 'bz2',
  '5d00': 'lzma',
  fd377a: 'xz',
  '894c5a': 'lzo',
  '02214c': 'lz4',
  '28b52f': 'zst',
};

/**
 * An initramfs often starts with a plain cpio of microcode, and goes on with a compressed one of the real files. That rest
 * is listed as one more entry, such as `main.cpio.zst`, and so opens like any archive inside another.
 */
export class CpioScanner extends ParsingScanner {
  private readonly parser: () => CpioParser | undefined;

  constructor(nameEncoding: string | undefined) {
    let parser: CpioParser | undefined;
    function* parse(listener: ParserListener): Reading {
      yield* (parser = new CpioParser(listener)).parse();
      // This keeps the scanner open until `end` tells the size.
      for (let offset = parser.rest?.offset; offset !== undefined;)
        if ((yield { offset: (offset += maxRestSize), length: 1 }).length === 0) return;
    }
    super('cpio', parse, nameEncoding);
    this.parser = () => parser;
  }

  override get isHoldingBack(): boolean {
    const trailerEnd = this.parser()?.trailerEnd ?? -Infinity;
    return super.isHoldingBack || (!this.done && this.position - trailerEnd <= maxRestSize);
  }

  override end(size = this.position): void {
    super.end(size);
    const { rest, trailerEnd = 0 } = this.parser() ?? {};
    if (!rest) return;
    const dataSize = size - rest.offset;
    const suffix = Object.entries(suffixes).find(([start]) =>
      rest.head.toString('hex', 0, 3).startsWith(start),
    )?.[1];
    if (suffix && size - trailerEnd <= maxRestSize)
      this.entries.push({
        ...blankEntry,
        path: `main.cpio.${suffix}`,
        size: dataSize,
        dataOffset: rest.offset,
        dataSize,
      });
    else this.report(trailingBytes('cpio', rest.offset, dataSize, 'the trailer'));
  }
}
