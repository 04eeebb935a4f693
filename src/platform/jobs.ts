/** What the pool's threads can do. A job gets all that it needs in its request, and touches no file. */
import { recordSpan } from '../formats/gzip/parallel/record-span';
import { matchBlock } from '../operations/search/match-block';

export const jobs = { matchBlock, recordSpan };

export type JobName = keyof typeof jobs;
export type JobRequest<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobResult<Name extends JobName> = ReturnType<(typeof jobs)[Name]>;

/** A result's `buffers` move back to the thread that asked. */
export type JobReply = { result: { buffers: ArrayBuffer[] } } | { error: Error };
