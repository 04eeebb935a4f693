/** The entry point of a pool thread. */
import { recordSpanJob } from './formats/gzip/parallel/record-span';
import { matchBlockJob } from './operations/search/match-block';
import { serveJobs } from './platform/pool';

serveJobs([matchBlockJob, recordSpanJob]);
