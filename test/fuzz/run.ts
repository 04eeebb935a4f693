/**
 * npm run fuzz -- [--minutes 20] [--seed N] [TARGET...]
 * npm run fuzz -- --replay test-results/fuzz-TARGET-SEED.case
 *
 * The targets take turns, and each gets the same time. A target's inputs depend on the seed alone.
 */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { inspect, parseArgs } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import fc from 'fast-check';
import { Checker } from './checker';
import { loadZstd } from './members';
import { targets } from './targets';

const batchSize = 100;
const shrinkSeconds = 90;

const checker = new Checker();

interface Tally {
  name: string;
  batches: number;
  milliseconds: number;
  outcomes: Record<string, number>;
  failure?: { input: unknown; fault: string; since: number };
}

async function runBatch(tally: Tally, seed: number): Promise<void> {
  const start = performance.now();
  const property = fc.asyncProperty(targets[tally.name].inputs, async (input) => {
    const since = tally.failure?.since ?? performance.now();
    // When shrinking has had its time, all smaller inputs pass.
    if (performance.now() - since > shrinkSeconds * 1000) return true;
    const answer = await checker.check(tally.name, input);
    if ('fault' in answer) tally.failure = { input, fault: answer.fault, since };
    else if (!tally.failure) tally.outcomes[answer.outcome] = (tally.outcomes[answer.outcome] ?? 0) + 1;
    return 'outcome' in answer;
  });
  const run = await fc.check(property, {
    seed: (seed * 1_000_003 + tally.batches++) | 0,
    numRuns: batchSize,
  });
  if (run.failed && !tally.failure) throw run.errorInstance;
  tally.milliseconds += performance.now() - start;
}

function save(name: string, seed: number, { input, fault }: NonNullable<Tally['failure']>): void {
  const path = `test-results/fuzz-${name}-${seed}`;
  const { bytes } = input as { bytes?: Uint8Array };
  mkdirSync('test-results', { recursive: true });
  writeFileSync(`${path}.case`, serialize({ name, input }));
  if (bytes) writeFileSync(`${path}.bin`, bytes);
  console.log(
    `${name} failed; see ${path}.*\n${inspect(input, { depth: 4, maxStringLength: 200 })}\n${fault}\n`,
  );
}

function summarize({ name, milliseconds, outcomes, failure }: Tally): string {
  const counts = Object.entries(outcomes).sort(([, a], [, b]) => b - a);
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  const kinds = counts.map(([outcome, count]) => `${outcome} ${count}`).join(', ');
  const time = `${Math.round(milliseconds / 1000)} s`;
  return `${name.padEnd(12)} ${failure ? 'FAILED after ' : ''}${total} inputs in ${time}: ${kinds}`;
}

async function fuzz(names: string[], minutes: number, seed: number): Promise<boolean> {
  console.log(`Fuzzing for ${minutes} minutes with seed ${seed}`);
  await loadZstd();
  const tallies = names.map((name): Tally => ({ name, batches: 0, milliseconds: 0, outcomes: {} }));
  for (const end = performance.now() + minutes * 60_000; performance.now() < end;) {
    const [next] = tallies.filter(({ failure }) => !failure).sort((a, b) => a.milliseconds - b.milliseconds);
    if (!next) break;
    await runBatch(next, seed);
    if (next.failure) save(next.name, seed, next.failure);
  }
  console.log(tallies.map(summarize).join('\n'));
  return tallies.every(({ failure }) => !failure);
}

async function replay(path: string): Promise<boolean> {
  const { name, input } = deserialize(readFileSync(path));
  const answer = await checker.check(name, input);
  console.log('fault' in answer ? answer.fault : answer.outcome);
  return 'outcome' in answer;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { minutes: { type: 'string' }, seed: { type: 'string' }, replay: { type: 'string' } },
});
const [minutes, seed] = [Number(values.minutes ?? 20), Number(values.seed ?? Date.now() % 1e6)];
const known = Object.keys(targets);
if (!(minutes > 0) || !Number.isInteger(seed) || positionals.some((name) => !known.includes(name))) {
  console.error(`Usage: fuzz [--minutes N] [--seed N] [--replay FILE] [${known.join(' | ')}]...`);
  process.exit(2);
}
(values.replay ? replay(values.replay) : fuzz(positionals.length ? positionals : known, minutes, seed))
  .then((passed) => (process.exitCode = passed ? 0 : 1))
  .finally(() => checker.stop());
