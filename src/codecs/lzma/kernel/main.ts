/**
 * Decodes LZMA, for xz, `.lzma`, zip and 7z alike. It can stop after any symbol, and its state can then be saved.
 *
 * We wrote it because no packaged decoder gives its state, which a restart point needs; see docs/architecture.md.
 */
import { placeDictionary } from './dictionary';
import {
  DISTANCES,
  IS_MATCH,
  LITERAL_CODER_SIZE,
  LITERAL_CONTEXT_BITS,
  LITERAL_POSITION_MASK,
  LITERALS,
  POSITION_MASK,
  RECENT_KINDS,
} from './layout';

export { updateCrc64 } from './crc64';
export {
  endStep,
  filled,
  output,
  resetDictionary,
  restoreDictionary,
  ringStart,
  shift,
  startStep,
} from './dictionary';
export { CODE, CRC, INPUT, INPUT_SIZE, RANGE, STATE } from './layout';
export { consumed, decode } from './symbols';

/** Leaves room for the literal coders that so many bits of context choose from. Returns false if there is no memory. */
export function open(dictionarySize: u32, literalBits: u32): bool {
  return placeDictionary(LITERALS + (LITERAL_CODER_SIZE << literalBits), dictionarySize);
}

export function setProperties(contextBits: u32, literalPositionBits: u32, positionBits: u32): void {
  store<u32>(LITERAL_CONTEXT_BITS, contextBits);
  store<u32>(LITERAL_POSITION_MASK, (1 << literalPositionBits) - 1);
  store<u32>(POSITION_MASK, (1 << positionBits) - 1);
}

export function resetState(): void {
  const coders = (load<u32>(LITERAL_POSITION_MASK) + 1) << load<u32>(LITERAL_CONTEXT_BITS);
  const end = LITERALS + coders * LITERAL_CODER_SIZE;
  for (let at = IS_MATCH; at < end; at += 2) store<u16>(at, 1024);
  store<u32>(RECENT_KINDS, 0);
  memory.fill(DISTANCES, 0, 16);
}
