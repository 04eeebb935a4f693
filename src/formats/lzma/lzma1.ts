/** Reads plain LZMA data, which is one run of the range decoder. */
import { inputMargin, maxInputSize, rangeStartSize } from '../../codecs/lzma/kernel';
import { loadMore, type Steps } from '../../core/decode/step';
import { type Body, type Failure, findHole, maxSavedSize } from './body';

/** Starts the range decoder. */
export function* startLzma1(body: Body): Steps<Failure | undefined> {
  const { window, position } = body;
  while (!window.reaches(position + rangeStartSize)) yield loadMore(window, position);
  if (position + rangeStartSize > window.end) return { offset: window.end };
  body.position += rangeStartSize;
  const isValid = body.kernel.startRange(window.bytes.subarray(position - window.start));
  return isValid ? undefined : { offset: position, cause: 'no LZMA data starts like this' };
}

/** @param room How much content is left, or infinity if only a marker ends it. A marker may follow in any case. */
export function* readLzma1(body: Body, room: number): Steps<Failure | undefined> {
  const { window, kernel } = body;
  while (room > 0 || !kernel.isFinished) {
    const { position } = body;
    while (!window.reaches(position + 2 * inputMargin)) yield loadMore(window, position);
    const loaded = window.bytes.subarray(position - window.start, position - window.start + maxInputSize);
    const zeros = findHole(loaded);
    const input = zeros < 0 ? loaded : loaded.subarray(0, zeros);
    const stop = kernel.decode(
      input,
      zeros >= 0 || (window.atEnd && position + input.length === window.end),
      room,
    );
    body.position += Math.min(kernel.consumed, loaded.length);
    room -= kernel.output.length;
    yield body.content(kernel.output);

    if (stop === 'cut' || kernel.consumed > loaded.length)
      return { offset: position + input.length, isHole: zeros >= 0 };
    if (stop === 'end') {
      if (room > 0 && room < Infinity)
        return { offset: body.position - 1, cause: 'it ends before its stated size' };
      return kernel.isFinished ? undefined : { offset: body.position - 1, cause: 'its end marker is wrong' };
    }
    if (stop !== 'paused') return { offset: body.position - 1, cause: stop };
    const edge =
      room > 0 && kernel.filled <= maxSavedSize && body.edge(() => ({ fields: null, parts: kernel.save() }));
    if (edge) yield edge;
  }
  return undefined;
}
