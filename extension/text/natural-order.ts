import { withoutCompressionSuffix } from './names';

const collator = new Intl.Collator('en', { numeric: true });

/**
 * Orders paths as people do: `part2` before `part10`. The suffix of the compression does not count, so `app.log.gz` comes
 * before `app.log.1.gz`, and rotated logs in reverse run from oldest to newest.
 */
export function compareNaturally(a: string, b: string): number {
  return collator.compare(withoutCompressionSuffix(a), withoutCompressionSuffix(b)) || collator.compare(a, b);
}
