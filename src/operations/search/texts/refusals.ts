/** Reports what a search leaves out. */
import { DamageError, GzlensError } from '../../../base/errors';
import type { Identity } from '../../../base/format';
import type { Problem } from '../../../base/problem';
import { type Fault, toProblem } from '../../../core/decode/faults';
import { formatKind } from '../../../formats/abilities';
import type { OnProblem } from './types';

/** Brotli and raw deflate have no signature, and damage can destroy one, so only a name shows such files. */
const compressedSuffix =
  /\.(br|deflate|t?gz|bgz|t?zst|zip|t?xz|t?bz2|lz4|lzma|7z|rar|snappy|gpg|pgp)(\.\d{2,})?$/i;

/** Reports content that is in a format which cannot be read, since "no match" would be a guess. */
export function isSearchable({ hidesContent, description }: Identity, onProblem: OnProblem): boolean {
  if (hidesContent)
    onProblem(refusal('unknown-format', `The content was not searched: it is ${description}`));
  return !hidesContent;
}

/** Reports binary data of an unknown kind that is named like a compressed file. Its bytes are still searched. */
export function checkName(name: string | undefined, identity: Identity, onProblem: OnProblem): void {
  const suffix = compressedSuffix.exec(name ?? '')?.[0];
  if (!suffix || formatKind(identity.format) !== 'unknown' || identity.description) return;
  const message = `It is named ${suffix}, but is in no format that gzlens reads, so only its raw bytes were searched`;
  onProblem(refusal('unknown-format', message));
}

/** Makes a `.catch()` handler that reports a damaged or too deep container, so that the search goes on. */
export function reportOrThrow(onProblem: OnProblem): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof DamageError) onProblem(error.problem);
    else if (error instanceof GzlensError && error.code === 'too-large')
      onProblem(refusal('too-large', error.message));
    else throw error;
    return undefined;
  };
}

function refusal(kind: Fault['kind'], message: string): Problem {
  return toProblem({ kind, offset: 0, length: 0, message }, null, 0);
}
