/** Finds a needle: bytes that every matching line must hold, so that only lines with them are decoded. */
import type { AST } from '@eslint-community/regexpp';
import { Kernel } from '../../codecs/deflate/kernel-instance';
import { lazy } from '../../platform/lazy/load';
import { isPlain, type Query } from './query';

const maxNeedleSize = 64;

/** How much text goes into the kernel at once. */
const windowSize = 256 * 1024;

/** What is known of the bytes to be searched. `other` covers every encoding that leaves ASCII as it is. */
export type Alphabet = 'ascii' | 'utf8' | 'other';

export interface Needle {
  bytes: Buffer;
  /** For each byte, 0x20 where its case is ignored. */
  folds: Uint8Array;
  /** Whether a line that holds it is certain to match. */
  exact: boolean;
}

export function needleFor(query: Query, expression: RegExp, alphabet: Alphabet): Needle | undefined {
  const usable = (character: string): boolean => {
    if (character === '\r' || character === '\n') return false;
    // Ignoring case, K also matches the Kelvin sign and S the long s, which lie outside ASCII.
    if (character <= '\x7f') return !query.ignoreCase || alphabet === 'ascii' || !/[ks]/i.test(character);
    if (alphabet === 'other' || /\p{Cs}/u.test(character)) return false;
    return !query.ignoreCase || !/\p{Cased}/u.test(character);
  };
  const [longest = ''] = (isPlain(query) ? [query.pattern] : requiredTexts(expression))
    .flatMap((text) =>
      Array.from(text, (character) => (usable(character) ? character : '\n'))
        .join('')
        .split('\n'),
    )
    .sort((a, b) => b.length - a.length);
  if (longest === '') return undefined;

  const bytes = Buffer.from(longest).subarray(0, maxNeedleSize);
  const folds = Uint8Array.from(bytes, (byte) =>
    query.ignoreCase && /[a-z]/i.test(String.fromCharCode(byte)) ? 0x20 : 0,
  );
  folds.forEach((fold, index) => (bytes[index] |= fold));
  const isWhole = isPlain(query) && bytes.length === Buffer.byteLength(query.pattern);
  return { bytes, folds, exact: isWhole && !query.wholeWord && alphabet !== 'other' };
}

/** Returns texts that occur in every match. When in doubt, it leaves a text out. */
function requiredTexts({ source, unicode }: RegExp): string[] {
  // An LF marks each break between two texts, since no line holds one.
  const literalsOf = (node: AST.Node): string => {
    switch (node.type) {
      case 'Character':
        return String.fromCodePoint(node.value);
      case 'Assertion':
        return '';
      case 'Quantifier':
        return node.min > 0 ? `\n${literalsOf(node.element)}\n` : '\n';
      case 'Pattern':
      case 'Group':
      case 'CapturingGroup': {
        const isSimple = node.alternatives.length === 1 && !('modifiers' in node && node.modifiers);
        return isSimple ? node.alternatives[0].elements.map(literalsOf).join('') : '\n';
      }
      default:
        return '\n';
    }
  };
  try {
    return literalsOf(
      new (lazy('regexpp').RegExpParser)().parsePattern(source, 0, source.length, { unicode }),
    ).split('\n');
  } catch {
    // The engine may know syntax that the parser does not.
    return [];
  }
}

/** Receives a line, without its line end, and its index among the lines searched. */
type Visit = (start: number, end: number, lineIndex: number, holdsNeedle: boolean) => void;

/** Visits each line that may hold the needle. Returns the count of line ends, or undefined with no kernel. */
export function visitCandidates(
  bytes: Buffer,
  needle: Needle,
  lineEnd: number,
  visit: Visit,
): number | undefined {
  const kernel = Kernel.take();
  if (!kernel) return undefined;
  try {
    kernel.memory.set(needle.bytes, kernel.exports.NEEDLE.value);
    kernel.memory.set(needle.folds, kernel.exports.NEEDLE_FOLDS.value);
    let lineEnds = 0;
    for (let start = 0, end; start < bytes.length; start = end) {
      end =
        start + windowSize >= bytes.length
          ? bytes.length
          : bytes.lastIndexOf(lineEnd, start + windowSize - 1) + 1;
      if (end > start) {
        kernel.memory.set(bytes.subarray(start, end), kernel.output);
        lineEnds += searchWindow(kernel, end - start, needle, lineEnd, (from, to, lineIndex) =>
          visit(start + from, start + to, lineEnds + lineIndex, true),
        );
        continue;
      }
      const found = bytes.indexOf(lineEnd, start);
      visit(start, found === -1 ? bytes.length : found, lineEnds, false);
      end = found === -1 ? bytes.length : found + 1;
      if (found !== -1) lineEnds++;
    }
    return lineEnds;
  } finally {
    kernel.release();
  }
}

function searchWindow(kernel: Kernel, size: number, needle: Needle, lineEnd: number, visit: Visit): number {
  const { exports, output } = kernel;
  const words = new Uint32Array(kernel.buffer, exports.FOUND_LINES.value);
  const maxFound = exports.MAX_FOUND_LINES.value;
  const end = output + size;
  let lineEnds = 0;
  let position = output;
  for (let count = maxFound; count === maxFound && position < end;) {
    count = exports.findLines(position, end, needle.bytes.length, lineEnd);
    for (let at = 0; at < 3 * count; at += 3)
      visit(words[at] - output, words[at + 1] - output, lineEnds + words[at + 2], true);
    if (count === 0) break;
    position = Math.min(end, words[3 * count - 2] + 1);
    lineEnds += words[3 * count - 1] + Number(words[3 * count - 2] < end);
  }
  return lineEnds + exports.countBytes(position, end, lineEnd);
}
