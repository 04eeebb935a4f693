// Reads a table with the editor's worker alone, so that its memory can be told from VS Code's. editor-table.ts runs it.
import { basename } from 'node:path';
import { main } from '../scripts/commands.mjs';
import { startWorker } from '../test/fixtures/worker';
import type { Filter } from '../worker/protocol';

void main(async () => {
  const [path, name, value] = process.argv.slice(2);
  const client = startWorker({ options: () => ({ cache: false }) });
  const file = { uri: path, name: basename(path), path };
  try {
    const { dialect, columns } = (await client.request('tableFacts', { file, name: basename(path, '.gz') }))!;
    await client.request('countRows', { file, dialect });
    const column = dialect.delimiter ? columns.findIndex((each) => each.name === name) : name;
    const filters: Filter[] = [
      { kind: 'rows', ...dialect },
      { kind: 'column', column, name, comparison: 'greater', value },
    ];
    const start = performance.now();
    const { contentOffset } = await client.request('find', { file, filters });
    const speed = contentOffset / 1000 / (performance.now() - start);
    console.log(`${speed.toFixed(0)} MB/s, peak ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MiB`);
  } finally {
    client.dispose();
  }
});
