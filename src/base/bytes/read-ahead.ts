import type { Feed } from './feed';

const aheadSize = 1024 * 1024;

/**
 * Speeds up a single reader that goes through a feed in large reads: the system's threads fetch the next
 * bytes while the reader works on the last ones.
 */
export function readingAhead(feed: Feed): Feed {
  // A stream reads ahead by itself, and waiting for it here could hold back what has come.
  if (feed.size === undefined) return feed;
  let buffer: Buffer | undefined;
  let ahead: { offset: number; count: Promise<number> } | undefined;
  return {
    ...feed,
    async read(target, offset) {
      if (target.length < aheadSize) return feed.read(target, offset);
      buffer ??= Buffer.allocUnsafeSlow(aheadSize);
      const ready = await ahead?.count;
      const count =
        ready && ahead?.offset === offset
          ? buffer.copy(target, 0, 0, ready)
          : await feed.read(target, offset);
      // A failure is ignored here. The reader repeats the read if it gets that far, and sees the error then.
      ahead = { offset: offset + count, count: feed.read(buffer, offset + count).catch(() => 0) };
      return count;
    },
  };
}
