/** Finds the texts in an input: its content, or that of each entry, through every container inside. */
import { Container, type Found } from '../archive/container';
import { relativePath } from '../archive/entry';
import { EntryTree, placeOf } from '../archive/tree';
import { DamageError, GzlensError } from '../errors';
import { isContainerFormat } from '../format';
import { type Input, openInput } from '../io/input';
import { placeFault } from '../members/faults';
import { MemberFile } from '../members/member-file';
import { MemberStream } from '../members/member-stream';
import type { ReaderOptions, TaskOptions } from '../options';
import type { Problem } from '../problem';
import { excerpt } from '../text/display';
import { loadCodec } from '../text/encoding';
import { minParallelSize } from '../threads/pool';
import type { Text } from './search-blocks';
import { textOfFile, textOfStream } from './text-of';

export interface TextOptions extends TaskOptions, ReaderOptions {
  /** Such as `utf8`, `utf16le` or `shiftjis`. By default it is detected. */
  encoding?: string;
}

type Options = TextOptions & { onProblem: (problem: Problem) => void };

/** Where a text is in its input. */
export interface Origin {
  /** The stored path, going on through containers. Absent outside every archive. */
  entry?: string;
  /** The same in the names of `EntryTree`, which tell entries with one path apart. */
  place?: string;
  /** How many layers of compression were taken off the content of that entry, or of the input. */
  layers: number;
}

/** Each text can be read until the next is asked for. A plain input is a text as it is. */
export async function* openTexts(input: Input, options: Options): AsyncGenerator<Text & Origin, void> {
  if (options.encoding !== undefined) loadCodec(options.encoding);
  const opened = await openInput(input, options.signal);
  let file: MemberFile | undefined;
  try {
    const stream = await MemberStream.open(opened.feed, options, 'or plain');
    // A pipe is searched as it comes, and so a tar in it as the bytes that it is.
    if (!opened.source && !stream.zip) {
      yield { ...(await textOfStream(stream, options)), layers: 0 };
      return;
    }
    file = await MemberFile.ofStream(stream, opened.source);
    yield* textsIn(new Container(file), { layers: 0 }, options);
  } finally {
    await file?.close();
    await opened.close();
  }
}

async function* textsIn(
  container: Container,
  origin: Origin,
  options: Options,
): AsyncGenerator<Text & Origin, void> {
  const { file } = container;
  const onProblem = (problem: Problem): void => options.onProblem(placedIn(origin.entry, problem));
  if (await container.archive()) {
    const tree = new EntryTree();
    for await (const found of container.entries(options)) {
      const place = joined(origin.place, placeOf(tree.add(found.entry)).join('/'));
      const entry = joined(origin.entry, relativePath(found.entry));
      if (found.entry.type === 'file')
        yield* textsOfEntry(found, { entry, place, layers: 0 }, options, onProblem);
    }
    (await container.listingProblems()).forEach(onProblem);
  } else if (isContainerFormat(await container.contentFormat())) {
    const inner = await container.inner(options).catch(reporting(options, origin));
    if (inner) yield* textsIn(inner, { ...origin, layers: origin.layers + 1 }, options);
    file.scan.report.problems.forEach(onProblem);
  } else {
    yield { ...origin, ...(await textOfFile(file, { ...options, onProblem })) };
  }
}

async function* textsOfEntry(
  found: Found,
  origin: Origin,
  options: Options,
  onOuterProblem: Options['onProblem'],
): AsyncGenerator<Text & Origin, void> {
  const { container, archive, entry } = found;
  // Those of a tar are all told once, at its end.
  const onProblem = archive.format === 'zip' ? onOuterProblem : () => undefined;
  const inside = { ...options, onProgress: undefined };
  const content = archive.content(entry);
  const refused = (error: unknown): null => {
    if (error instanceof DamageError) onProblem(error.problem);
    else reporting(options, origin)(error);
    return null;
  };
  const inner = await container.openEntry(found, content).catch(refused);
  if (inner) yield* textsIn(inner, { ...origin, layers: 1 }, inside);
  else if (inner !== null)
    yield {
      ...origin,
      ...(await textOfFile(content, { ...inside, onProblem })),
      kind: entry.size < minParallelSize ? 'small' : 'large',
    };
}

/** A container that is past a limit is passed over, and the search goes on. */
function reporting({ onProblem }: Options, { entry }: Origin): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof GzlensError) || error.code !== 'too-large') throw error;
    onProblem(
      placedIn(
        entry,
        placeFault({ kind: 'too-large', offset: 0, length: 0, message: error.message }, null, 0),
      ),
    );
    return undefined;
  };
}

function placedIn(entry: string | undefined, problem: Problem): Problem {
  if (entry === undefined) return problem;
  const message = `In ${excerpt(entry, 200)}: ${problem.message}`;
  return { ...problem, message, entry: problem.entry === undefined ? entry : joined(entry, problem.entry) };
}

function joined(outer: string | undefined, inner: string): string {
  return outer === undefined ? inner : `${outer}/${inner}`;
}
