/** Searches one block. It is a job for the pool, so it needs nothing but its request. */
import { asBuffer } from '../../base/bytes/byte-source';
import { Recent } from '../../base/recent';
import { type Codec, codecOf, type TextForm } from '../../core/text/encoding';
import { lineEndOf } from '../../core/text/line-counter';
import { endOfText, visitLines } from '../../core/text/lines';
import { isAscii, isUtf8 } from '../../platform/buffer';
import type { Block } from './blocks';
import { type Alphabet, type Needle, needleFor, visitCandidates } from './needle';
import { compile, type Query } from './query';

export interface BlockRequest extends Pick<Block, 'piece'> {
  bytes: Uint8Array<ArrayBuffer>;
  query: Query;
  form: TextForm;
  /** Whether a hit is each match, or each matching line. */
  eachMatch: boolean;
  /** Hits past this many are only counted. */
  maxHits: number;
}

export interface BlockResult {
  /** Three numbers for each hit: its start and end in the block, and the index of its line in the block. */
  hits: number[];
  hitCount: number;
  matchingLines: number;
  lineEnds: number;
  buffers: ArrayBuffer[];
}

interface Compiled {
  expression: RegExp;
  codec: Codec;
  needles: Map<Alphabet, Needle | undefined>;
}

/** Recent queries stay compiled, since the next block nearly always belongs to the same search or filters. */
const recent = new Recent<string, Compiled>(32);
let latest: (Pick<TextForm, 'encoding' | 'fixed'> & { query: Query; compiled: Compiled }) | undefined;

export function matchBlock(request: BlockRequest): BlockResult {
  return new BlockMatcher(request, compiledFor(request)).run();
}

/** Finds each match in some lines of a block, which are given as the hits of an earlier search for lines. */
export function matchInLines(request: Omit<BlockRequest, 'eachMatch'>, lines: number[]): BlockResult {
  return new BlockMatcher({ ...request, eachMatch: true }, compiledFor(request)).runOn(lines);
}

function compiledFor({ query, form }: Pick<BlockRequest, 'query' | 'form'>): Compiled {
  const { encoding, fixed } = form;
  // Making the key would take as long as searching a small file.
  if (latest?.query === query && latest.encoding === encoding && latest.fixed === fixed)
    return latest.compiled;
  const key = JSON.stringify([query, encoding, fixed]);
  const compiled =
    recent.get(key) ??
    recent.set(key, { expression: compile(query), codec: codecOf(form), needles: new Map() });
  latest = { query, encoding, fixed, compiled };
  return compiled;
}

class BlockMatcher {
  private readonly bytes: Buffer;
  private readonly lineEnd: Buffer;
  private readonly result: BlockResult;

  constructor(
    private readonly request: BlockRequest,
    private readonly compiled: Compiled,
  ) {
    this.bytes = asBuffer(request.bytes);
    this.lineEnd = lineEndOf(request.form);
    this.result = { hits: [], hitCount: 0, matchingLines: 0, lineEnds: 0, buffers: [request.bytes.buffer] };
  }

  run(): BlockResult {
    const { bytes, lineEnd, request } = this;
    const alphabet = this.alphabet();
    const needle = request.piece ? undefined : this.needle(alphabet);
    const needleSuffices = needle?.exact === true && !request.eachMatch;
    this.result.lineEnds =
      (needle &&
        visitCandidates(bytes, needle, lineEnd[0], (start, end, lineIndex, holdsNeedle) => {
          const textEnd = endOfText(bytes, start, end, lineEnd);
          if (needleSuffices && holdsNeedle) this.addLine(start, textEnd, lineIndex);
          else this.matchLine(this.decode(start, textEnd), start, textEnd, lineIndex);
        })) ??
      this.matchEveryLine(alphabet === 'ascii');
    return this.result;
  }

  runOn(lines: number[]): BlockResult {
    // Where there are many, ASCII is decoded once.
    const isDense = lines.length > this.bytes.length / 256 && this.alphabet() === 'ascii';
    const text = isDense ? this.bytes.toString('latin1') : undefined;
    for (let at = 0; at < lines.length; at += 3) {
      const [start, end] = [lines[at], lines[at + 1]];
      this.matchLine(text?.slice(start, end) ?? this.decode(start, end), start, end, lines[at + 2]);
    }
    return this.result;
  }

  private alphabet(): Alphabet {
    const { encoding } = this.request.form;
    if (encoding !== 'utf8' && encoding !== 'windows1252') return 'other';
    return isAscii(this.bytes) ? 'ascii' : encoding === 'utf8' && isUtf8(this.bytes) ? 'utf8' : 'other';
  }

  private needle(alphabet: Alphabet): Needle | undefined {
    const { needles, expression } = this.compiled;
    if (!needles.has(alphabet)) needles.set(alphabet, needleFor(this.request.query, expression, alphabet));
    return needles.get(alphabet);
  }

  private decode(start: number, end: number): string {
    return this.compiled.codec.decode(this.bytes.subarray(start, end), end === this.bytes.length);
  }

  /** Tests every line and returns the count of line ends. ASCII is decoded once and sliced into lines. */
  private matchEveryLine(ascii: boolean): number {
    if (!ascii) {
      return visitLines(this.bytes, this.lineEnd, (start, end, lineIndex) =>
        this.matchLine(this.decode(start, end), start, end, lineIndex),
      );
    }
    const text = this.bytes.toString('latin1');
    for (let start = 0, lineIndex = 0; ; lineIndex++) {
      const found = text.indexOf(this.request.form.lineEnd, start);
      const end = endOfText(this.bytes, start, found === -1 ? text.length : found, this.lineEnd);
      if (start < text.length) this.matchLine(text.slice(start, end), start, end, lineIndex);
      if (found === -1) return lineIndex;
      start = found + 1;
    }
  }

  private matchLine(text: string, start: number, end: number, lineIndex: number): void {
    const { expression } = this.compiled;
    expression.lastIndex = 0;
    if (this.request.eachMatch || this.request.piece) this.addMatches(text, start, end, lineIndex);
    else if (expression.test(text)) this.addLine(start, end, lineIndex);
  }

  /** Adds the matches in one line. An empty match counts only in a line that has no other. */
  private addMatches(text: string, start: number, end: number, lineIndex: number): void {
    const { expression, codec } = this.compiled;
    const { piece, eachMatch } = this.request;
    const isUniform = text.length === end - start;
    let index = 0;
    let offset = start;
    const offsetOf = (next: number): number => {
      offset += isUniform ? next - index : codec.storedSize(text.slice(index, next), this.bytes, offset);
      index = next;
      return offset;
    };

    const before = this.result.hitCount;
    let empty: number | undefined;
    if (piece) expression.lastIndex = isUniform ? piece.from : this.decode(0, piece.from).length;
    for (let match = expression.exec(text); match; match = expression.exec(text)) {
      const matchStart = offsetOf(match.index);
      if (piece?.goesOn && matchStart >= piece.to) break;
      if (match[0] === '') {
        empty ??= matchStart;
        expression.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1;
      } else {
        this.addHit(matchStart, offsetOf(expression.lastIndex), lineIndex);
      }
      if (!eachMatch) break;
    }
    if (this.result.hitCount === before && empty !== undefined) this.addHit(empty, empty, lineIndex);
    if (this.result.hitCount > before) this.result.matchingLines++;
  }

  private addLine(start: number, end: number, lineIndex: number): void {
    this.result.matchingLines++;
    this.addHit(start, end, lineIndex);
  }

  private addHit(start: number, end: number, lineIndex: number): void {
    if (this.result.hitCount++ < this.request.maxHits) this.result.hits.push(start, end, lineIndex);
  }
}

export const matchBlockJob = { name: 'matchBlock', run: matchBlock };
