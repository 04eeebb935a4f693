/**
 * Restart points inside a zstd frame. Each holds the whole window, and deflating that for the index takes about as long
 * as decoding a dozen windows of content. So a frame offers far fewer points than the index asks for.
 */
import { type DataFrame, reachOf } from '../../codecs/zstd/frame';
import type { FrameKernel } from '../../codecs/zstd/frame-kernel';
import { packState, unpackState } from '../../core/decode/saved-state';

const windowsBetweenPoints = 16;

/** This is the window of level 19. A pass holds several copies of a window that it saves, so a larger one is not. */
const maxSavedWindowSize = 8 * 1024 * 1024;

interface SavedFields {
  frame: DataFrame;
  newerSize: number;
}

/** The least content before a frame's first restart point, and between two. Only one at the file's end is nearer. */
export function pointSpacing(frame: DataFrame): number {
  const reach = reachOf(frame);
  return reach > maxSavedWindowSize ? Infinity : windowsBetweenPoints * reach;
}

/** Gives the history of a restart point before the kernel's next block. */
export function saveFrame(kernel: FrameKernel, frame: DataFrame): Uint8Array {
  const { newerSize, parts } = kernel.save();
  return packState({ frame, newerSize } satisfies SavedFields, parts);
}

/** Puts the kernel into the state that `saveFrame` saved, and returns the frame's header. */
export function restoreFrame(kernel: FrameKernel, history: Uint8Array): DataFrame {
  const { fields, bytes } = unpackState(history);
  const { frame, newerSize } = fields as SavedFields;
  kernel.resumeFrame(reachOf(frame), newerSize, bytes);
  return frame;
}
