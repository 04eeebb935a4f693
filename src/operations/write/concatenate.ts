import type { Feed } from '../../base/bytes/feed';
import { Splicer } from '../../base/bytes/splicer';
import { visible } from '../../base/display';
import { DamageError, misuse } from '../../base/errors';
import type { Format } from '../../base/format';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { inspect, type Inspector } from '../../core/read/inspect';
import { MemberStream } from '../../core/read/member-stream';
import { type Joiner, MemberCopier } from '../../core/write/joiner';
import { formatsThat, streamFormat } from '../../formats/lookup';
import { openOrRefuse } from '../../open/open-stream';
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
  /** Warnings of bytes left out, and of BGZF inputs with no end block. `input` is the input's index. */
  warnings: { input: number; problem: Problem }[];
}

/**
 * Joins files of one format (gzip, zstd, xz, bzip2 or lz4) by copying their members byte for byte, checking each on the way. Padding and junk are left
 * out, since other readers stop there. An input with an error throws a `DamageError` that names it, and a
 * target file stays as it was. The target may be one of the inputs.
 */
export function concatenate(
  inputs: readonly Input[],
  target: Output,
  options: ConcatenateOptions = {},
): Promise<Concatenation> {
  // The lock is taken before the inputs are read, since the target may be one of them.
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
      const choice = new JoinerChoice(target, options.single);
      const warnings: Concatenation['warnings'] = [];

      let size = 0;
      await each(async (input, index) => {
        const splicer = new Splicer(input.feed, write, options.signal);
        for (const problem of await join(input, choice, splicer, options))
          warnings.push({ input: index, problem });
        size += splicer.size;
      });
      const { joiner } = choice;
      const ending = joiner.finish();
      await write(ending);
      return { memberCount: joiner.memberCount, compressedSize: size + ending.length, warnings };
    }),
  );
}

/** Words a warning of `concatenate` as a sentence. */
export function describeWarning(name: string, { kind, message }: Problem): string {
  return `${visible(name)}: ${message}${kind === 'missing-bgzf-eof' ? '' : ' (left out)'}`;
}

/** Picks the joiner by the first input. Other readers stop at a change of format or after a zlib stream. */
class JoinerChoice {
  joiner: Joiner = new MemberCopier();
  private first: { format: Format; label: string } | undefined;

  constructor(
    private readonly target: Output,
    private readonly single = false,
  ) {}

  /** Returns the joiner, and throws for an input that cannot be joined to the first. */
  joinerFor(format: Format, label: string): Joiner {
    const { first = { format, label } } = this;
    const { canJoin, merger } = streamFormat(format) ?? {};
    const refusal = `Cannot concatenate ${visible(label)}: it is ${format}`;
    if (!canJoin) throw misuse(`${refusal}, and only ${formatsThat('canJoin')} files can be joined`);
    if (format !== first.format)
      throw misuse(`${refusal}, but ${visible(first.label)} is ${first.format}, and formats cannot be mixed`);
    if (this.single && !merger)
      throw misuse(`${refusal}, and only ${formatsThat('merger')} members can be made into one`);
    checkNameOfCopy(this.target, format, first.label);
    if (!this.first && this.single && merger) this.joiner = merger();
    this.first = first;
    return this.joiner;
  }
}

/** Copies one input to the output, and returns its warnings. */
async function join(
  { feed, label, onProgress }: NamedInput,
  choice: JoinerChoice,
  splicer: Splicer,
  options: ConcatenateOptions,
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
  const joiner = choice.joinerFor(stream.format, label);
  const inspector: Inspector = {
    wantsEdges: joiner.wantsEdges,
    event: (event) => (event.type === 'problem' ? refuseError(event.problem) : joiner.take(event, splicer)),
    async pause(offset) {
      const needed = joiner.reach(offset, splicer);
      await splicer.drain();
      feed.release(Math.min(decoded, needed));
    },
  };
  return (await inspect(stream, undefined, { ...options, onProgress }, inspector)).problems;
}
