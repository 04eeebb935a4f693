import { grouped } from '../../base/display';
import type { Fault } from './faults';

/** The fault of a file in parts that can be read only up to `offset`, for a cause that its `FileParts` give. */
export function missingPartFault(offset: number, cause: string): Fault {
  const message = `The file ends early at offset ${grouped(offset)}: ${cause}`;
  return { kind: 'truncated', offset, length: 0, message };
}
