import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { compress, recover } from '../../src';
import { noise, numberedLines } from '../fixtures/content';
import { collector } from '../fixtures/outputs';
import { useScratch } from '../fixtures/scratch';

const streamingReader = `
  public class Read {
    public static void main(String[] paths) throws Exception {
      for (String path : paths) {
        var zip = new java.util.zip.ZipInputStream(new java.io.FileInputStream(path));
        while (zip.getNextEntry() != null) System.out.println(zip.transferTo(java.io.OutputStream.nullOutputStream()));
      }
    }
  }`;

describe('readers that take no liberties', function () {
  this.timeout(240_000);
  const scratch = useScratch();
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: scratch.path(), encoding: 'utf8', stdio: 'pipe' });

  it("Java's ZipInputStream reads large entries", async () => {
    const content = noise(17 << 20);
    const piped = collector();
    await compress([content], piped, { format: 'zip', level: 0 });
    scratch.write('piped.zip', piped.bytes());
    await compress([content], scratch.path('stored.zip'), { level: 0 });
    await compress([Readable.from([content])], scratch.path('streamed.zip'), { level: 0 });
    await compress([Readable.from([content])], scratch.path('deflated.zip'), { level: 1 });
    const names = ['piped.zip', 'stored.zip', 'streamed.zip', 'deflated.zip'];
    assert.equal(
      run('java', scratch.write('Read.java', streamingReader), ...names),
      `${content.length}\n`.repeat(4),
    );
  });

  for (const format of ['gnu', 'posix', 'ustar']) {
    it(`GNU tar extracts what is recovered of a ${format} tar, cut or damaged in the middle`, async () => {
      const folder = 'long-'.repeat(18);
      const names = ['a', 'b', 'c', 'd'].map((letter) => `${folder}/${letter.repeat(30)}`);
      const lines = numberedLines(9000);
      mkdirSync(scratch.path(`in/${folder}`), { recursive: true });
      for (const name of names) scratch.write(`in/${name}`, lines);
      run('tar', `--format=${format}`, '--sort=name', '-cf', 'a.tar', '-C', 'in', '.');
      run('bgzip', 'a.tar');
      const bytes = readFileSync(scratch.path('a.tar.gz'));
      const at = Math.floor(bytes.length * 0.37);
      const damaged = { cut: bytes.subarray(0, at), middle: Buffer.from(bytes).fill(0xff, at, at + 300) };
      for (const [kind, input] of Object.entries(damaged)) {
        const { tar } = await recover(input, scratch.path(`${kind}.tgz`));
        mkdirSync(scratch.path(kind));
        run('tar', '-xzf', `${kind}.tgz`, '-C', kind);
        assert.deepEqual(
          tar?.damagedEntries.map(({ path }) => path),
          [names[1]],
        );
        for (const name of kind === 'cut' ? [names[0]] : [names[0], names[3]])
          assert.equal(readFileSync(scratch.path(`${kind}/${name}`), 'utf8'), lines);
      }
    });
  }
});
