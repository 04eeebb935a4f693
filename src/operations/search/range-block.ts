/** Reads the records of one block of a log, and searches those in a time range. It is a job for the pool. */
import { asBuffer } from '../../base/bytes/byte-source';
import { countBytes } from '../../codecs/checksums/byte-sums';
import type { Moment } from '../../content/log/moment';
import {
  BlockRecords,
  type Doubt,
  lastRecordStart,
  type LogContext,
  type LogRecord,
} from '../../content/log/records';
import { emptySummary, type LogSummary, summarise } from '../../content/log/summary';
import { allOrNone, isInRange, type TimeRange } from '../../content/log/time-range';
import { TimeReader } from '../../content/log/time-reader';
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
  /** Set if an index knows how far out of order the records are. Most blocks are then judged by their two ends. */
  lag?: number;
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
  const isWanted = judgeByEnds(request);
  if (isWanted === false || (isWanted && !byRecord)) return wholeBlock(request, isWanted);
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

/** Whether all of a block is in the range or none of it, if its ends tell. */
function judgeByEnds({ bytes, form, log, range, lag, summarises }: RangeRequest): boolean | undefined {
  if (!range || lag === undefined || summarises) return undefined;
  const timeBefore = (end: number): Moment | undefined =>
    lastRecordStart(asBuffer(bytes), [0, end], form.lineEnd, TimeReader.of(log.rules))?.time ?? log.carried;
  const first = timeBefore(asBuffer(bytes).indexOf(form.lineEnd) + 1 || bytes.length);
  const last = first && timeBefore(bytes.length);
  return last && allOrNone(first, last, lag, range);
}

function wholeBlock(request: RangeRequest, isWanted: boolean): RangeResult {
  const { bytes, form } = request;
  const code = form.lineEnd.charCodeAt(0);
  const lineEnds = countBytes(bytes, code);
  return {
    ...hitsIfWanted(request, isWanted),
    lineEnds,
    ranges: isWanted ? [0, bytes.length] : [],
    countInRange: isWanted ? lineEnds + Number(bytes.at(-1) !== code) : 0,
    doubts: [],
  };
}

function rangeOfPiece(request: RangeRequest, piece: NonNullable<RangeRequest['piece']>): RangeResult {
  const { bytes, form, range } = request;
  const time = request.log.carried;
  const isWanted = !range || (time !== undefined && isInRange(time, range));
  return {
    ...hitsIfWanted(request, isWanted),
    lineEnds: Number(!piece.goesOn && bytes.at(-1) === form.lineEnd.charCodeAt(0)),
    ranges: isWanted ? [piece.from, piece.to] : [],
    countInRange: Number(isWanted),
    doubts: [],
    summary: request.summarises
      ? { ...emptySummary(), span: time && { first: time, last: time, lag: 0 } }
      : undefined,
  };
}

function hitsIfWanted(request: RangeRequest, isWanted: boolean): Omit<BlockResult, 'lineEnds'> {
  const { bytes, query } = request;
  if (query && isWanted) return searchLines(request, query);
  return { hits: [], hitCount: 0, matchingLines: 0, buffers: [bytes.buffer] };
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
