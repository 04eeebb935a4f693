import type { Filter } from './filter';

/** Each stored byte is the difference from the byte that lies `distance` before it. */
export function deltaFilter(distance: number): Filter {
  let before = new Uint8Array(distance);
  return {
    push(bytes) {
      const all = Buffer.concat([before, bytes]);
      for (let at = distance; at < all.length; at++) all[at] += all[at - distance];
      before = new Uint8Array(all.subarray(-distance));
      return all.subarray(distance);
    },
    finish: () => new Uint8Array(0),
  };
}
