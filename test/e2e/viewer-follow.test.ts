import { appendFile, rename, rm, truncate, writeFile } from 'node:fs/promises';
import { constants, deflateRawSync } from 'node:zlib';
import { join, member, openMember } from '../fixtures/gzip';
import { useEmptyFolder } from './actions';
import { expectMatch, expectTexts, until } from './harness';
import { button, inPage, logLine, logLines, members, picture, press, rows, view } from './viewer';

const state = () => inPage('.widget.note');
const expectEnd = (line: number) => expectTexts(rows().last(), [logLine(line)]);

describe('Following a file in the viewer', () => {
  useEmptyFolder();

  it('keeps to the end of appended members and of an open one, until the user moves away', async () => {
    const path = await view('grows.gz', members(logLines(1, 100), logLines(101, 200)));
    await button('Follow').click();
    await expectEnd(200);
    await appendFile(path, member(logLines(201, 300)));
    await expectEnd(300);
    await appendFile(path, openMember(logLines(301, 400)));
    await expectEnd(400);
    await appendFile(path, deflateRawSync(logLines(401, 500), { finishFlush: constants.Z_SYNC_FLUSH }));
    await expectEnd(500);
    await expectTexts(state(), []);
    await picture('follow');

    await press('Control+Home');
    await expectMatch(state(), /Following is paused/);
    const facts = await inPage('.facts').innerText();
    await appendFile(path, deflateRawSync(logLines(501, 600), { finishFlush: constants.Z_SYNC_FLUSH }));
    await until(async () => (await inPage('.facts').innerText()) !== facts, 'the new size');
    await expectTexts(rows().first(), [logLine(1)]);
    await press('Control+End');
    await expectEnd(600);
    await expectTexts(state(), []);
  });

  it('says when the file is cut, rotated or deleted, and goes on with what is there', async () => {
    const first = member(logLines(1, 100));
    const path = await view('rotates.gz', join(first, member(logLines(101, 200))));
    await button('Follow').click();
    await expectEnd(200);

    await truncate(path, first.length);
    await expectMatch(inPage('[role=alert]'), /cut short/);
    await expectEnd(100);

    await writeFile(`${path}.new`, member(logLines(501, 900)));
    await rename(`${path}.new`, path);
    await expectMatch(inPage('[role=alert]'), /replaced/);
    await expectEnd(900);
    await picture('replaced');

    await rm(path);
    await expectMatch(inPage('[role=alert]'), /deleted/);
    await expectEnd(900);
    await picture('deleted');
    await writeFile(path, member(logLines(1, 3)));
    await expectEnd(3);
  });
});
