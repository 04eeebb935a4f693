import { ParsingScanner } from '../../core/archive/parsing-scanner';
import { entryLabel } from '../../core/decode/faults';
import { padded } from './header';
import { TarParser } from './parser';

/** Finds a tar's entries in bytes that are pushed to it in order. Offsets in its problems are those of the tar. */
export class TarScanner extends ParsingScanner {
  constructor(nameEncoding: string | undefined) {
    super('tar', (listener) => new TarParser(listener).parse(), nameEncoding);
  }

  override end(size = this.position): void {
    super.end(size);
    const last = this.entries.at(-1);
    const dataEnd = last ? last.dataOffset + last.dataSize : Infinity;
    // A tar that ends right after its data has only left out the padding.
    if (last && size > dataEnd && size < padded(dataEnd)) {
      const message = `The tar ends early, in the padding after ${entryLabel(last.path)}`;
      this.report({ kind: 'truncated', offset: size, length: 0, message });
    }
  }
}
