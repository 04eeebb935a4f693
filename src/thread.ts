/** The entry point of a pool thread. */
import { bzip2BlockJob } from './formats/bzip2/ahead';
import { guessPieceJob, replayPieceJob } from './formats/gzip/parallel/piece-jobs';
import { recordSpanJob } from './formats/gzip/parallel/record-span';
import { xzBlockJob } from './formats/xz/ahead';
import { deflateBatchJob } from './formats/zip/write/deflate-batch';
import { filterBlockJob } from './operations/search/filter-block';
import { matchBlockJob } from './operations/search/match-block';
import { rangeBlockJob } from './operations/search/range-block';
import { serveJobs } from './platform/pool';
import { writeBatchJob } from './platform/stage/write-batch';

serveJobs([
  bzip2BlockJob,
  deflateBatchJob,
  filterBlockJob,
  guessPieceJob,
  matchBlockJob,
  rangeBlockJob,
  recordSpanJob,
  replayPieceJob,
  writeBatchJob,
  xzBlockJob,
]);
