import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { endlessFile, eventually, useEmptyFolder } from './actions';
import { until, workbench } from './harness';
import { hostFolder, openFiles, openMany } from './host';
import { inPage, open } from './viewer';

describe('Closing tabs', () => {
  useEmptyFolder();
  before(function () {
    if (!existsSync('/proc/self/stat')) this.skip();
  });

  it('in mid-scan stops the reading, and leaves no file open', async () => {
    await openMany(workbench(), 3);
    await open('long.gz', endlessFile());
    await inPage('#members-2').waitFor();
    await workbench().closeAll();
    const stat = `${await hostFolder(workbench())}/stat`;
    const ticks = () => Number(readFileSync(stat, 'utf8').split(') ')[1].split(' ')[11]);
    await until(
      async () => {
        const before = ticks();
        await sleep(500);
        return ticks() - before < 5;
      },
      'the extension host to be idle',
      8000,
    );
    await eventually(() => openFiles(workbench()), []);
  });
});
