import { removeTemporary } from '../../platform/output/file-sink';
import { withTargetLock } from '../../platform/output/target-lock';
import { removeStage } from '../../platform/stage/staged-folder';

/** Undoes what a write had done when its thread died. `temporary` is the name that the write was given. */
export async function cleanUpWrite(
  target: string,
  temporary: string,
  { isFolder, wasAppend }: { isFolder: boolean; wasAppend: boolean },
): Promise<void> {
  // Whoever takes the lock undoes an append that was killed.
  if (wasAppend) await withTargetLock(target, {}, () => Promise.resolve());
  await (isFolder ? removeStage : removeTemporary)(target, temporary);
}
