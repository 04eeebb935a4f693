/**
 * Checks a file and every container inside it. Each layer is streamed from the layer around it, so one pass
 * checks all. The exception is a nested indexed archive, which is read from its end and so is held in memory.
 */
import { readBytes } from '../../base/bytes/byte-source';
import { StreamFeed } from '../../base/bytes/feed';
import { inEntry, relativePath } from '../../base/entry';
import { DamageError, GzlensError } from '../../base/errors';
import type { ReaderOptions, TaskOptions } from '../../base/options';
import type { Problem } from '../../base/problem';
import { EntriesInOrder } from '../../core/archive/in-order';
import { ignoreProblem } from '../../core/decode/damage';
import { toProblem } from '../../core/decode/faults';
import {
  addProblem,
  emptyReport,
  type Report,
  withDirectory,
  withScannedEntries,
} from '../../core/decode/report';
import { inspect } from '../../core/read/inspect';
import { MemberFile } from '../../core/read/member-file';
import type { MemberStream } from '../../core/read/member-stream';
import { isContainerFormat, sequentialFormat, streamFormat } from '../../formats/lookup';
import { checkDepth, Container } from '../../open/container';
import { identifyContent } from '../../open/detect';
import { checkLayers, inLayer, innerOptions } from '../../open/layers';
import { openStream } from '../../open/open-stream';
import { pathThrough } from '../../open/walk';
import type { StoredSource } from '../../platform/files/file-source';

/** Where a container lies in the file that is being checked. */
interface Position {
  /** The path of the entry that holds it, through all archives on the way. */
  entry?: string;
  /** How many archives lie around it. */
  depth: number;
  /** How many layers of compression lie between it and that entry, or the file. */
  layers: number;
  /** How many containers of any kind lie around it. */
  level: number;
}

export async function verifyDeep(
  stream: MemberStream,
  file: StoredSource | undefined,
  options: TaskOptions,
): Promise<Report> {
  const check = new DeepCheck(stream.options, options.signal);
  const report = await check.container(stream, { depth: 0, layers: 0, level: 0 }, file, options);
  const { problems, errorCount, warningCount } = check.found;
  const total = {
    errorCount: report.errorCount + errorCount,
    warningCount: report.warningCount + warningCount,
  };
  for (const problem of problems) addProblem(report, problem);
  return { ...report, ...total, layerCount: check.layerCount };
}

class DeepCheck {
  /** The problems of all inner containers. */
  readonly found = emptyReport('unknown');
  layerCount = 0;

  constructor(
    private readonly options: ReaderOptions,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Checks a container and returns its own report. The problems of those inside it go to `found`. */
  async container(
    stream: MemberStream,
    position: Position,
    file?: StoredSource,
    task: TaskOptions = { signal: this.signal },
  ): Promise<Report> {
    this.layerCount = Math.max(this.layerCount, position.level + 1);
    if (stream.directory) {
      const report = withDirectory(await inspect(stream, file, task), stream.directory);
      await this.listedEntries(stream, position);
      return report;
    }
    const scanner = sequentialFormat(stream.format)?.scanner(this.options.nameEncoding);
    const inner = { ...position, layers: position.layers + 1, level: position.level + 1 };
    const report = await inspect(stream, file, task, {
      read: (chunks) =>
        scanner
          ? this.entriesInOrder(new EntriesInOrder(chunks, scanner), position)
          : this.content(chunks, inner),
    });
    return scanner ? withScannedEntries(report, scanner) : report;
  }

  private async listedEntries(stream: MemberStream, position: Position): Promise<void> {
    const { signal } = this;
    const { feed } = stream;
    const source = { size: feed.size ?? 0, read: feed.read.bind(feed) };
    const container = new Container(await MemberFile.ofStream(stream, source));
    for await (const { archive, entry } of container.entries({ signal })) {
      if (entry.type !== 'file') continue;
      const chunks = archive.content(entry).chunks({}, { signal, onProblem: ignoreProblem });
      await this.content(chunks, entryPosition(position, relativePath(entry))).finally(() => chunks.return());
    }
  }

  private async entriesInOrder(archive: EntriesInOrder, position: Position): Promise<void> {
    for await (const entry of archive.entries()) {
      if (entry.type !== 'file' || entry.runs) continue;
      const chunks = async function* (): AsyncGenerator<Uint8Array, void> {
        for await (const { bytes } of archive.parts(entry)) yield bytes;
      };
      await this.content(chunks(), entryPosition(position, relativePath(entry)));
    }
  }

  private async content(chunks: AsyncIterable<Uint8Array>, position: Position): Promise<void> {
    const name = position.layers === 0 ? position.entry : undefined;
    const feed = new StreamFeed(chunks, this.signal, name);
    const { format, description, hidesContent } = await identifyContent({
      name,
      first: (length) => readBytes(feed, 0, length),
    });
    if (hidesContent) this.skip(position, `It is ${description ?? format}`);
    if (!isContainerFormat(format)) return;
    try {
      checkDepth(position.depth - 1);
      if (streamFormat(format)) checkLayers(position.layers);
      const report = await this.container(await openStream(feed, innerOptions(this.options)), position);
      for (const problem of report.problems) this.add(position, problem);
    } catch (error) {
      const isRefusal =
        error instanceof DamageError || (error instanceof GzlensError && error.code === 'too-large');
      if (!isRefusal) throw error;
      this.skip(position, error.message);
    }
  }

  private skip(position: Position, cause: string): void {
    const message = `${cause}, so what it holds was not checked`;
    this.add(position, toProblem({ kind: 'not-checked', offset: 0, length: 0, message }, null, 0));
  }

  private add({ entry, layers }: Position, problem: Problem): void {
    addProblem(this.found, inEntry(entry, layers > 0 ? inLayer(layers + 1, problem) : problem));
  }
}

function entryPosition({ entry, depth, level }: Position, path: string): Position {
  return { entry: pathThrough(entry, path), depth: depth + 1, layers: 0, level: level + 1 };
}
