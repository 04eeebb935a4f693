/** The entry point of a pool thread. */
import { bzip2BlockJob } from './formats/bzip2/ahead';
import { guessPieceJob, replayPieceJob } from './formats/gzip/parallel/piece-jobs';
import { recordSpanJob } from './formats/gzip/parallel/record-span';
import { xzBlockJob } from './formats/xz/ahead';
import { filterBlockJob } from './operations/search/filter-block';
import { matchBlockJob } from './operations/search/match-block';
import { rangeBlockJob } from './operations/search/range-block';
import { serveJobs } from './platform/pool';

serveJobs([
  bzip2BlockJob,
  filterBlockJob,
  matchBlockJob,
  rangeBlockJob,
  recordSpanJob,
  xzBlockJob,
  guessPieceJob,
  replayPieceJob,
]);
