/** Converts entries' times to and from seconds since 1970. The DOS time is local, in steps of 2 seconds. */
import { extraField } from './encode-records';
import { extraIds, findExtra, nothing, readUInt64, type ZipRecord } from './record';

const ntfsEpoch = -11_644_473_600;

/** The last conversion is kept, since neighbours often share a time and making a `Date` is slow. */
let last = { dosTime: 0, mtime: null as number | null };

export function mtimeOf({ extra, dosTime }: ZipRecord): number | null {
  const unix = findExtra(extra, extraIds.unixTime, (data) => data.length >= 5 && (data[0] & 1) === 1);
  // The Unix time is signed, but writers let it run past 2038, which the DOS year then shows.
  if (unix) return 1980 + (dosTime >>> 25) >= 2038 ? unix.readUInt32LE(1) : unix.readInt32LE(1);
  const ntfs = findExtra(extra, extraIds.ntfs, (data) => data.length >= 16 && data.readUInt16LE(4) === 1);
  const ticks = ntfs ? readUInt64(ntfs, 8) : 0;
  if (ticks > 0 && ticks < 2 ** 61) return Math.floor(ticks / 1e7 + ntfsEpoch);
  const old = findExtra(extra, extraIds.oldUnix, (data) => data.length >= 8);
  if (old) return old.readInt32LE(4);
  if (dosTime !== last.dosTime) last = { dosTime, mtime: fromDos(dosTime) };
  return last.mtime;
}

function fromDos(time: number): number | null {
  const bits = (shift: number, count: number): number => (time >>> shift) & ((1 << count) - 1);
  if (time >>> 16 === 0) return null;
  const [year, month, day] = [1980 + bits(25, 7), bits(21, 4) - 1, bits(16, 5)];
  return new Date(year, month, day, bits(11, 5), bits(5, 6), 2 * bits(0, 5)).getTime() / 1000;
}

/** A null time is stored as the earliest DOS time, which is the same in every time zone. */
export function encodeTime(mtime: number | null): Pick<ZipRecord, 'dosTime' | 'extra'> {
  const first = 0x21 << 16;
  if (mtime === null) return { dosTime: first, extra: nothing };
  const date = new Date(mtime * 1000);
  const day = ((date.getFullYear() - 1980) << 9) | ((date.getMonth() + 1) << 5) | date.getDate();
  const clock = (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1);
  const unix = Buffer.from([1, 0, 0, 0, 0]);
  unix.writeUInt32LE(mtime, 1);
  return { dosTime: Math.max(first, day * 0x10000 + clock), extra: extraField(extraIds.unixTime, unix) };
}
