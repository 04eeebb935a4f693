import { fchmodSync, fchownSync, fstatSync, type Stats } from 'node:fs';
import { ifPossible } from '../files/system-error';

/**
 * Copies a replaced file's owner and mode where possible: only root may change the owner, others may choose
 * one of their groups, and some file systems have neither. A different group gets only the rights of others.
 */
export function keepPermissions(descriptor: number, { uid, gid, mode }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    ifPossible(() => fchownSync(descriptor, -1, gid));
  }
  const keptGroup = ifPossible(() => fstatSync(descriptor))?.gid === gid;
  ifPossible(() => fchmodSync(descriptor, mode & (keptGroup ? 0o777 : 0o707 | ((mode & 0o7) << 3))));
}
