import { STATE } from './layout';

/** What comes next in the stream. */
export const enum Mode {
  BlockHeader,
  StoredLength,
  StoredBytes,
  CodeCounts,
  Precode,
  CodeLengths,
  Symbols,
  Ended,
}

/** Why decoding stopped. `wasm-inflater.ts` lists these in the same order. */
export const enum Stop {
  Input,
  More,
  Block,
  End,
  BlockType,
  StoredLengths,
  TooManySymbols,
  PrecodeSet,
  LengthRepeat,
  NoEndOfBlock,
  LiteralSet,
  DistanceSet,
  LiteralCode,
  DistanceCode,
  TooFarBack,
  /** Decoding has not stopped, and goes on with the next step. */
  None,
}

/** `wasm-inflater.ts` reads the first five words. */
@unmanaged
class State {
  input: u32;
  outputStart: u32;
  output: u32;
  bitCount: u32;
  mode: Mode;

  /** The next `bitCount` bits of the stream, lowest first. Between steps, the bits above them are zero. */
  bits: u64;
  inputEnd: u32;
  outputEnd: u32;
  /** The hot loop's bounds are kept in memory, so that they take no registers. */
  inputLimit: u32;
  outputLimit: u32;
  skipBits: u32;
  /** The error that ended the stream, which every later call gives again. */
  ending: Stop;
  lastBlock: bool;
  tablesAreFixed: bool;
  mostlyLiterals: bool;
  /** What is left of a stored block, or of a match that the output had no room for. */
  remaining: u32;
  distance: u32;
  literalCount: u32;
  distanceCount: u32;
  precodeCount: u32;
  lengthsRead: u32;
}

export const state = changetype<State>(STATE);
