/** Every way in which today's build differs from a recording, by release. Each needs its reason. */
interface Differences {
  /** The lines of the recorded surface that are gone. */
  surface: string[];
  /** What a command gives in place of a recorded result that was wrong. */
  commands: Record<string, object>;
}

const writes = (path: string, format: string, more: object) => ({
  status: 0,
  files: [{ path, format, ...more }],
});
const content = 'one\nTwo words\nthree\ntwofold\na.c\n';

export const differences: Partial<Record<string, Differences>> = {
  e29ad1a: {
    // `-h` is grep's own `--no-filename`. `--help` still gives the help.
    surface: ['gzlens grep -h for --help'],
    // The release wrote plain gzip or zstd under these names, which the programs that the names stand for refuse.
    commands: {
      'compress a.txt -o out.zz': writes('out.zz', 'zlib', { content }),
      'compress a.txt -o out.bgz': writes('out.bgz', 'gzip', { content, names: [null, null] }),
      'compress a.txt -o out.tar': writes('out.tar', 'tar', { entries: ['a.txt'] }),
      'compress a.txt -o out.tar.gz': writes('out.tar.gz', 'gzip', { entries: ['a.txt'] }),
      'compress a.txt -o out.tar.zst': writes('out.tar.zst', 'zstd', { entries: ['a.txt'] }),
      'compress a.txt -o out.xz': { status: 1, files: [] },
    },
  },
};
