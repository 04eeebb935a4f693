/** Reads the names in an archive that does not say which code page they are in. */
import { isUtf8 } from '../../platform/buffer';
import { loadCodec } from '../text/encoding';
import { nameBits, oddInUtf8 } from './name-likelihood';

/** The code pages that an archive may use, each with how unlikely it is before any name is seen, in bits. */
type CodePages = Readonly<Record<string, number>>;

// prettier-ignore
export const dosCodePages: CodePages = {
  cp437: 0, cp866: 1, shiftjis: 1, gbk: 0, cp950: 2, euckr: 3, cp850: 3,
  windows1252: 6, windows1251: 7, eucjp: 9, koi8r: 10,
};

// prettier-ignore
export const unixCodePages: CodePages = {
  iso88591: 0, windows1252: 1, gbk: 3, shiftjis: 4, eucjp: 4, cp950: 5, euckr: 5, windows1251: 4, koi8r: 5,
  cp866: 6, cp437: 6, cp850: 8,
};

const maxSampleCount = 200;

/** A code page that leads by this many bits is taken to be right. */
const clearLead = 16;

/** Real names cost hardly less than this for each byte, so at this cost no other code page is tried. */
const leastBitsPerByte = 4.5;

/**
 * Detects one code page for the whole archive, from the names given to `learn`. Each part of a path is
 * decoded separately and always alike, so that a folder keeps one spelling and a link finds its target.
 */
export class NameReader {
  private readonly totals: Map<string, number>;
  private readonly samples = new Set<string>();
  private readonly spellings = new Map<string, string>();

  /** @param chosen The code page that the user named, which turns detection off. */
  constructor(
    private readonly pages: CodePages,
    private readonly chosen?: string,
  ) {
    this.totals = new Map(Object.entries(pages));
  }

  /** The likeliest code page so far. It is undefined until a name has been seen that is not UTF-8. */
  get encoding(): string | undefined {
    return this.chosen ?? (this.samples.size > 0 ? ranked(this.totals)[0][0] : undefined);
  }

  /** Whether more names are unlikely to change the code page. */
  get isSure(): boolean {
    if (this.chosen !== undefined || this.samples.size >= maxSampleCount) return true;
    const [[, least], ...others] = ranked(this.totals);
    // A code page that trails only by its initial cost has read every name alike, as CP850 and CP437 often
    // do.
    const lead = (page: string): number => this.pages[page] - this.pages[this.encoding ?? page];
    return (
      this.samples.size > 0 &&
      others.every(([page, bits]) => bits - least >= clearLead || Math.abs(bits - least - lead(page)) < 0.01)
    );
  }

  learn(name: Buffer): void {
    if (this.chosen !== undefined || this.samples.size >= maxSampleCount) return;
    for (const part of partsOf(name)) {
      const bytes = Buffer.from(part, 'latin1');
      if (this.samples.has(part) || isUtf8(bytes)) continue;
      this.samples.add(part);
      // One name from another system must not rule out the code page of all the others.
      const costs = Object.keys(this.pages).map((page) => [page, nameBits(bytes, page)] as const);
      const most = Math.min(...costs.map(([, bits]) => bits)) + 3 * clearLead;
      for (const [page, bits] of costs)
        this.totals.set(page, (this.totals.get(page) ?? 0) + Math.min(bits, most));
    }
  }

  /** Whether every part of a name has its spelling already, which no later name can change. */
  knows(name: Buffer): boolean {
    return partsOf(name).every(
      (part) => this.spellings.has(part) || plainUtf8(Buffer.from(part, 'latin1')) !== undefined,
    );
  }

  read(name: Buffer): string {
    if (this.chosen !== undefined) return loadCodec(this.chosen).decode(name);
    return partsOf(name)
      .map((part) => this.spellings.get(part) ?? this.readPart(part))
      .join('/');
  }

  private readPart(part: string): string {
    const bytes = Buffer.from(part, 'latin1');
    const text = plainUtf8(bytes) ?? loadCodec(this.encodingOf(bytes)).decode(bytes);
    if (/[\x80-\xff]/.test(part)) this.spellings.set(part, text);
    return text;
  }

  private encodingOf(bytes: Buffer): string {
    const usual = this.encoding ?? 'utf8';
    const bits = nameBits(bytes, usual);
    if (isUtf8(bytes)) return bits < nameBits(bytes, 'utf8') ? usual : 'utf8';
    if (usual !== 'utf8' && bits - clearLead < leastBitsPerByte * bytes.length) return usual;
    // An archive that was added to on another system has names that are plainly in another code page.
    const [[other, least]] = ranked(
      Object.entries(this.pages).map(([page, prior]) => [page, prior + nameBits(bytes, page)]),
    );
    return usual === 'utf8' || least + clearLead < bits ? other : usual;
  }
}

/** Decodes a name only if it is surely UTF-8. Legacy bytes can be valid UTF-8 by chance, as GBK's 图片 is. */
export function plainUtf8(name: Buffer): string | undefined {
  const text = name.toString();
  const isAscii = text.length === name.length && !text.includes('\ufffd');
  return isAscii || !oddInUtf8.test(text) ? text : undefined;
}

/** Splits a path as bytes, which is safe since no code page here has a slash as a character's second byte. */
function partsOf(name: Buffer): string[] {
  return name.toString('latin1').split('/');
}

function ranked(costs: Iterable<[string, number]>): [string, number][] {
  return [...costs].sort((a, b) => a[1] - b[1]);
}
