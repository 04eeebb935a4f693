/** Reads the records of one block of a log, and searches those in a time range. It is a job for the pool. */
import { asBuffer } from '../../base/bytes/byte-source';
import { BlockRecords, type Doubt, type LogContext, type LogRecord } from '../../content/log/records';
import { emptySummary, type LogSummary, summarise } from '../../content/log/summary';
import { isInRange, type TimeRange } from '../../content/log/time-range';
import { type BlockRequest, type BlockResult, matchBlock } from './match-block';
import type { Query } from './query';

export interface RangeRequest extends Pick<BlockRequest, 'bytes' | 'piece' | 'form'> {
  log: LogContext;
  /** Without one, all lines are in the range, also those with no time. */
  range?: TimeRange;
  query?: Query;
  /** Whether a match selects its whole record. The counts of the result are then of records. */
  records?: boolean;
  summarises?: boolean;
}

export interface RecordFacts {
  /** Two indexes in the block for each run of lines in the range: where it starts and ends. */
  ranges: number[];
  /** How many lines or records are in the range. */
  countInRange: number;
  /** With `records`, the index of the first line of each record in the range. */
  recordStarts?: number[];
  doubts: Doubt[];
  summary?: LogSummary;
}

/** Its hits are the selected lines in the range. */
export type RangeResult = BlockResult & RecordFacts;

export function rangeBlock(request: RangeRequest): RangeResult {
  const { form, log, range, query, records: byRecord } = request;
  if (request.piece) return rangeOfPiece(request, request.piece);
  const block = new BlockRecords(asBuffer(request.bytes), form.lineEnd, log, request.summarises);
  const { lineStarts } = block;
  const inRange = block.records.filter(({ time }) => !range || (time && isInRange(time, range)));
  const ranges: number[] = [];
  for (const { from, to } of inRange) {
    if (ranges.at(-1) === lineStarts[from]) ranges[ranges.length - 1] = lineStarts[to];
    else ranges.push(lineStarts[from], lineStarts[to]);
  }

  const found = query && inRange.length > 0 ? searchLines(request, query).hits : [];
  const matching = byRecord ? block.holding(found, inRange) : undefined;
  const hits = matching ? block.linesOf(matching) : within(found, inRange);
  return {
    hits,
    hitCount: hits.length / 3,
    matchingLines: matching?.length ?? hits.length / 3,
    lineEnds: block.lineEnds,
    buffers: [request.bytes.buffer],
    ranges,
    countInRange: byRecord ? inRange.length : inRange.reduce((sum, { from, to }) => sum + to - from, 0),
    recordStarts: byRecord ? inRange.map(({ from }) => from) : undefined,
    doubts: [...block.doubts],
    summary: request.summarises ? summarise(block) : undefined,
  };
}

function rangeOfPiece(request: RangeRequest, piece: NonNullable<RangeRequest['piece']>): RangeResult {
  const { bytes, form, range, query } = request;
  const time = request.log.carried;
  const isWanted = !range || (time !== undefined && isInRange(time, range));
  const none = { hits: [], hitCount: 0, matchingLines: 0, buffers: [bytes.buffer] };
  return {
    ...(query && isWanted ? searchLines(request, query) : none),
    lineEnds: Number(!piece.goesOn && bytes.at(-1) === form.lineEnd.charCodeAt(0)),
    ranges: isWanted ? [piece.from, piece.to] : [],
    countInRange: Number(isWanted),
    doubts: [],
    summary: request.summarises
      ? { ...emptySummary(), span: time && { first: time, last: time } }
      : undefined,
  };
}

function searchLines({ bytes, piece, form }: RangeRequest, query: Query): BlockResult {
  return matchBlock({ bytes, piece, form, query, eachMatch: false, maxHits: Infinity });
}

/** The hits that lie in some records. */
function within(hits: number[], records: LogRecord[]): number[] {
  const kept: number[] = [];
  for (let at = 0, next = 0; at < hits.length; at += 3) {
    while (next < records.length && records[next].to <= hits[at + 2]) next++;
    if (next < records.length && records[next].from <= hits[at + 2])
      kept.push(hits[at], hits[at + 1], hits[at + 2]);
  }
  return kept;
}

export const rangeBlockJob = { name: 'rangeBlock', run: rangeBlock };
