/** The entry point of a pool thread. */
import { recordSpanJob } from './formats/gzip/parallel/record-span';
import { filterBlockJob } from './operations/search/filter-block';
import { matchBlockJob } from './operations/search/match-block';
import { rangeBlockJob } from './operations/search/range-block';
import { serveJobs } from './platform/pool';

serveJobs([filterBlockJob, matchBlockJob, rangeBlockJob, recordSpanJob]);
