import type { Feed } from '../../base/bytes/feed';
import { Splicer } from '../../base/bytes/splicer';
import { visible } from '../../base/display';
import { DamageError, misuse } from '../../base/errors';
import type { Format } from '../../base/format';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { inspect, openOrRefuse } from '../../core/read/inspect';
import { MemberStream } from '../../core/read/member-stream';
import { type Joiner, MemberCopier } from '../../core/write/joiner';
import { MemberMerger } from '../../formats/gzip/write/member-merger';
import { checkNameOfCopy } from '../../open/suffixes';
import type { Input } from '../../platform/files/input';
import { type Output, type OutputOptions, writeOutput } from '../../platform/output/output';
import { type NamedInput, withInputs } from '../../platform/output/several-inputs';
import { withTargetLock } from '../../platform/output/target-lock';

export interface ConcatenateOptions extends TaskOptions, Omit<ReaderOptions, 'cache'>, OutputOptions {
  /** For gzip: makes one member of all, with the name, comment and time of the first. Nothing is recompressed. */
  single?: boolean;
  /** What to call each input in messages. By default its path, else "input 2". */
  labels?: readonly string[];
}

export interface Concatenation {
  memberCount: number;
  compressedSize: number;
  /** Bytes that were left out, and BGZF inputs without their end block. `input` is an index. */
  warnings: { input: number; problem: Problem }[];
}

/**
 * Joins gzip files, or zstd files, by copying their members byte for byte, checking each on the way. Padding and junk are left
 * out, since other readers stop there. An input with an error throws a `DamageError` that names it, and a
 * target file stays as it was. The target may be one of the inputs.
 */
export function concatenate(
  inputs: readonly Input[],
  target: Output,
  options: ConcatenateOptions = {},
): Promise<Concatenation> {
  // The turn starts before the inputs are read, since the target may be one of them.
  return typeof target === 'string' && options.force
    ? withTargetLock(target, options, () => joinAll(inputs, target, { ...options, isLocked: true }))
    : joinAll(inputs, target, options);
}

function joinAll(
  inputs: readonly Input[],
  target: Output,
  options: ConcatenateOptions,
): Promise<Concatenation> {
  return withInputs(inputs, target, options, ({ mode, each, checkTarget }) =>
    writeOutput(target, { ...options, mode, beforeReplacing: checkTarget }, async (write) => {
      const joiner = options.single ? new MemberMerger() : new MemberCopier();
      const warnings: Concatenation['warnings'] = [];
      const checkFormat = formatChecker(target, options.single);
      let size = 0;
      await each(async (input, index) => {
        const splicer = new Splicer(input.feed, write, options.signal);
        for (const problem of await join(input, joiner, splicer, options, checkFormat))
          warnings.push({ input: index, problem });
        size += splicer.size;
      });
      const ending = joiner.finish();
      await write(ending);
      return { memberCount: joiner.memberCount, compressedSize: size + ending.length, warnings };
    }),
  );
}

/** A warning of `concatenate` as a sentence. */
export function describeWarning(name: string, { kind, message }: Problem): string {
  return `${visible(name)}: ${message}${kind === 'missing-bgzf-eof' ? '' : ' (left out)'}`;
}

/** No other reader would get through a file of two formats, nor past the first zlib stream. */
function formatChecker(target: Output, single = false): (format: Format, label: string) => void {
  let first: { format: Format; label: string } | undefined;
  return (format, label) => {
    first ??= { format, label };
    const refusal = `Cannot concatenate ${visible(label)}: it is ${format}`;
    if (format !== 'gzip' && format !== 'zstd')
      throw misuse(`${refusal}, and only gzip and zstd files can be joined`);
    if (format !== first.format)
      throw misuse(`${refusal}, but ${visible(first.label)} is ${first.format}, and formats cannot be mixed`);
    if (single && format !== 'gzip') throw misuse(`${refusal}, and only gzip members can be made into one`);
    checkNameOfCopy(target, format, first.label);
  };
}

/** Returns the input's warnings. */
async function join(
  { feed, label, onProgress }: NamedInput,
  joiner: Joiner,
  splicer: Splicer,
  options: ConcatenateOptions,
  checkFormat: ReturnType<typeof formatChecker>,
): Promise<Problem[]> {
  const refuseError = (problem: Problem): void => {
    if (problem.severity !== 'error') return;
    throw new DamageError(problem, `Cannot concatenate ${visible(label)}: ${problem.message}`);
  };
  // A stream must keep its bytes until they are copied, not only until they are decoded.
  let decoded = 0;
  const held: Feed = {
    size: feed.size,
    lookAhead: feed.lookAhead,
    read: (target, offset) => feed.read(target, offset),
    release: (offset) => (decoded = offset),
  };
  const stream = await openOrRefuse(held, options);
  if (!(stream instanceof MemberStream)) {
    stream.problems.forEach(refuseError);
    return stream.problems;
  }
  checkFormat(stream.format, label);
  const { problems } = await inspect(
    stream,
    undefined,
    { ...options, onProgress },
    {
      wantsEdges: joiner.wantsEdges,
      event: (event) => (event.type === 'problem' ? refuseError(event.problem) : joiner.take(event, splicer)),
      async pause(offset) {
        const needed = joiner.reach(offset, splicer);
        await splicer.drain();
        feed.release(Math.min(decoded, needed));
      },
    },
  );
  return problems;
}
