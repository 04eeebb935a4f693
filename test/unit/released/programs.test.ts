import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { useScratch } from '../../fixtures/scratch';
import { differences } from '../../released/differences';
import { install, observeCommand, observeProgram, surfaceOf } from '../../released/observe';
import { assertKeeps, releases, today } from '../../released/recordings';

for (const release of releases)
  describe(`a program written against release ${release.name}`, () => {
    const scratch = useScratch();
    const inputs = release.path('inputs');
    let project: string;
    before(() => {
      project = mkdtempSync(join(tmpdir(), 'gzlens-test-'));
      install(today, project);
    });
    after(() => rmSync(project, { recursive: true, force: true, maxRetries: 3 }));

    it('finds every export, command, flag, command id, setting and editor', () => {
      const found = new Set(surfaceOf(today));
      const missing = release.read<string[]>('surface').filter((line) => !found.has(line));
      assert.deepEqual(missing, differences[release.name]?.surface ?? []);
    });

    for (const { line, result } of release.read<{ line: string; result: unknown }[]>('commands')) {
      const corrected = differences[release.name]?.commands[line];
      it(`gets the ${corrected ? 'corrected' : 'same'} status, output and files from: ${line}`, async () => {
        assertKeeps(await observeCommand(today, line, inputs, scratch.path('work')), corrected ?? result);
      });
    }

    for (const [index, { code, result }] of release
      .read<{ code: string; result: unknown }[]>('examples')
      .entries())
      it(`gets the same output and files from library example ${index + 1}`, async () => {
        assertKeeps(await observeProgram(today, code, inputs, join(project, `example-${index + 1}`)), result);
      });
  });
