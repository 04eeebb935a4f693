// What is measured. Each case times gzlens first, and then its peers. `atMost` is our aim for the ratio of the times.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/project.mjs';
import { folder } from './data.mjs';

export const cacheFolder = join(folder, 'cache');
const gztoolIndex = join(folder, 'gztool.gzi');

const gzlens = (...args) => [process.execPath, join(root, 'dist/cli.js'), ...args];
const verify = (file, ...flags) => gzlens('verify', '--no-cache', ...flags, file);
const clearCache = () => rmSync(cacheFolder, { recursive: true, force: true });

/** The 1 GB log has a few more lines than this. */
const NEAR_THE_END = '6500000';

const testers = (file, aims = {}) =>
  ['gzip', 'pigz', 'igzip'].map((name) => ({
    name: `${name} -t`,
    command: [name, '-t', file],
    atMost: aims[name],
  }));

const verifying = (data, aims, morePeers = () => []) => ({
  title: `verify ${data}`,
  data,
  contenders: (file) => [{ command: verify(file) }, ...testers(file, aims), ...morePeers(file)],
});

const searching = (title, flags, pattern, { atMost, cached } = {}) => ({
  title: `grep -c ${title} in log-1GB.gz${cached ? ', index cached' : ''}`,
  data: 'log-1GB.gz',
  prepare: (file) => (cached ? [gzlens('verify', file)] : []),
  contenders: (file) => [
    { command: gzlens('grep', '-c', ...flags, ...(cached ? [] : ['--no-cache']), pattern, file) },
    { name: 'ugrep -z -c', command: ['ugrep', '-z', '-c', ...flags, pattern, file], atMost, agrees: true },
  ],
});

const output = join(folder, 'output.tmp');
const writing = (...args) => ({ command: gzlens(...args, '--force', '-o', output), writes: output });

const compressing = (data, atMost) => ({
  title: `compress ${data}`,
  data,
  contenders: (file) => [
    writing('compress', file),
    { name: 'pigz -6', command: ['pigz', '-6', '-kf', '-S', '.pigz', file], writes: `${file}.pigz`, atMost },
  ],
});

const beside = (action, data, peer, atMost) => ({
  title: `${action} ${data}`,
  data,
  needs: peer[0] === 'unzip' ? 'zip' : peer[0],
  contenders: (file) => [
    { command: gzlens(action, '--no-cache', file) },
    { name: peer.join(' '), command: [...peer, file], atMost },
  ],
});

const FIVE_MINUTES = ['--since', '2025-03-11 05:00', '--until', '2025-03-11 05:05'];
const inRange = (file) => ['ugrep', '-z', '-c', '^2025-03-11T05:0[0-4]', file];

const logCases = [
  {
    title: 'logs: five minutes of log-1GB.gz, the first time',
    data: 'log-1GB.gz',
    contenders: (file) => [
      { command: gzlens('grep', '-c', ...FIVE_MINUTES, '^2025', file), before: clearCache },
      { name: 'ugrep -z -c', command: inRange(file), agrees: true },
    ],
  },
  ...[['log-1GB.gz'], ['rotated', '--rotated']].map(([data, ...flags]) => ({
    title: `logs: five minutes of ${data}, repeated`,
    data,
    prepare: (file) => [gzlens('cat', ...flags, ...FIVE_MINUTES, file)],
    contenders: (file) => [
      { command: gzlens('cat', ...flags, ...FIVE_MINUTES, file) },
      {
        name: 'our full pass',
        command:
          flags.length > 0
            ? gzlens('grep', '-c', '--no-cache', ...flags, 'TimeoutError', file)
            : verify(file),
        atMost: 0.25,
      },
    ],
  })),
  {
    title: 'logs: the first line of 100 rotated files',
    data: 'rotated',
    contenders: (file) => [
      { command: gzlens('cat', '--rotated', '--lines', '1', file) },
      { name: 'that of one file', command: gzlens('cat', '--lines', '1', `${file}.99.gz`), agrees: true },
    ],
  },
  {
    title: 'logs: grep -c --records in log-1GB.gz',
    data: 'log-1GB.gz',
    contenders: (file) => [
      { command: gzlens('grep', '-c', '--no-cache', '--records', 'TimeoutError', file) },
      { name: 'ugrep -z -c', command: ['ugrep', '-z', '-c', 'TimeoutError', file], agrees: true },
    ],
  },
];

/** The log of 100 MB has a few more lines than the last of these. */
const FAR_LINES = ['330000', '500000', '650000'];

const formatCases = [
  beside('verify', 'log-100MB.xz', ['xz', '-t'], 1.5),
  beside('verify', 'blocks-100MB.xz', ['xz', '-t', '-T2'], 1),
  beside('verify', 'log-100MB.bz2', ['bzip2', '-t'], 1),
  beside('verify', 'log-100MB.lz4', ['lz4', '-tq'], 3),
  beside('verify', 'logs-100MB.7z', ['7z', 't', '-bso0', '-bsp0']),
  ...[
    ['log-100MB.xz', 'xz'],
    ['blocks-100MB.xz', 'xz'],
    ['log-100MB.bz2', 'bzip2'],
  ].flatMap(([data, needs]) =>
    FAR_LINES.map((line) => ({
      title: `line ${line} of ${data}, index cached`,
      data,
      needs,
      prepare: (file) => [gzlens('verify', file)],
      contenders: (file) => [
        { command: gzlens('cat', '--line', line, '--lines', '1', file) },
        { name: 'our full pass', command: verify(file), atMost: 0.4 },
      ],
    })),
  ),
].map((each) => ({ ...each, title: `formats: ${each.title}` }));

const unpacked = join(folder, 'unpacked');
const emptyUnpacked = () => {
  rmSync(unpacked, { recursive: true, force: true });
  mkdirSync(unpacked);
};

/** Both commands run in the data's folder. */
const inFolder = (title, data, atMost, commands, more = {}) => ({
  title: `small files: ${title}`,
  data,
  needs: data === 'sources' ? 'zip' : undefined,
  contenders: (cwd) => {
    const [ours, peer] = commands(readdirSync(cwd));
    return [
      { command: gzlens(...ours), cwd, ...more },
      { name: peer.slice(0, 2).join(' '), command: peer, cwd, atMost, ...more },
    ];
  },
});

const smallFileCases = [
  inFolder('grep -c in 10,000 logs', 'hourly-logs', 1.5, (names) => [
    ['grep', '--no-cache', '-c', 'ERROR', ...names],
    ['ugrep', '-z', '-c', 'ERROR', ...names],
  ]),
  inFolder('verify 10,000 logs', 'hourly-logs', 1, (names) => [
    ['verify', '--no-cache', ...names],
    ['gzip', '-t', ...names],
  ]),
  ...['tree.zip', 'tree.tgz'].map((name) =>
    inFolder(`grep -l in ${name}`, 'sources', 1, () => [
      ['grep', '--no-cache', '-l', 'TypeError', name],
      ['ugrep', '-z', '-l', 'TypeError', name],
    ]),
  ),
  ...[
    ['tree.tgz', 1.5, ['tar', 'xzf', 'tree.tgz', '-C']],
    ['tree.zip', 1, ['unzip', '-q', 'tree.zip', '-d']],
  ].map(([name, atMost, peer]) =>
    inFolder(
      `extract ${name}`,
      'sources',
      atMost,
      () => [
        ['extract', '--no-cache', name, '-o', unpacked],
        [...peer, unpacked],
      ],
      { before: emptyUnpacked },
    ),
  ),
  inFolder(
    'zip a folder',
    'sources',
    0.6,
    () => [
      ['compress', 'tree', '-o', `${output}.zip`],
      ['zip', '-qr', `${output}.zip`, 'tree'],
    ],
    { writes: `${output}.zip` },
  ),
];

const moreSearches = [
  {
    title: 'grep -n of a fifth of the lines in log-1GB.gz',
    data: 'log-1GB.gz',
    contenders: (file) => [
      { command: gzlens('grep', '--no-cache', '-n', 'Firefox', file) },
      { name: 'ugrep -z -n', command: ['ugrep', '-z', '-n', 'Firefox', file], atMost: 0.8, agrees: true },
    ],
  },
  searching('a pattern of digits', [], '[0-9]{6} [a-z]+, [a-z]+=[56]', { atMost: 0.8 }),
  {
    title: 'grep -c a literal in the plain log-1GB',
    data: 'log-1GB',
    contenders: (file) => [
      { command: gzlens('grep', '--no-cache', '-c', 'TimeoutError', file) },
      { name: 'rg -j1 -c', command: ['rg', '-j1', '-c', 'TimeoutError', file], atMost: 2.5, agrees: true },
    ],
  },
];

export const cases = [
  verifying('log-1GB.gz', { gzip: 0.33, igzip: 1 }, (file) => [
    { name: 'gzlens --engine pako', command: verify(file, '--engine', 'pako') },
  ]),
  verifying('log-100MB.gz'),
  verifying('source-250MB.gz'),
  verifying('noise-250MB.gz'),
  verifying('bgzf-1GB.gz', {}, (file) => [
    { name: 'bgzip -t -@2', command: ['bgzip', '-t', '-@2', file], atMost: 1 },
    { name: 'gzlens --threads 1', command: verify(file, '--threads', '1') },
  ]),
  {
    // pigz takes minutes over so many members.
    title: 'verify million-members.gz',
    data: 'million-members.gz',
    contenders: (file) => [
      { command: verify(file) },
      ...testers(file, { gzip: 1 }).filter(({ name }) => name !== 'pigz -t'),
    ],
  },
  {
    title: 'verify log-1GB.gz and save its index',
    data: 'log-1GB.gz',
    contenders: (file) => [
      { command: gzlens('verify', file), before: clearCache },
      {
        name: 'gztool -x',
        command: ['gztool', '-x', '-I', gztoolIndex, file],
        before: () => rmSync(gztoolIndex, { force: true }),
      },
    ],
  },
  {
    title: 'verify log-1GB.gz, index cached',
    data: 'log-1GB.gz',
    prepare: (file) => [gzlens('verify', file)],
    contenders: (file) => [{ command: gzlens('verify', file) }, testers(file)[2]],
  },
  {
    title: 'three lines near the end of log-1GB.gz, index cached',
    data: 'log-1GB.gz',
    prepare: (file) => [gzlens('verify', file), ['gztool', '-x', '-I', gztoolIndex, file]],
    contenders: (file) => [
      { command: gzlens('cat', '--line', NEAR_THE_END, '--lines', '3', file) },
      { name: 'our full pass', command: verify(file), atMost: 0.25 },
      {
        name: 'gztool -L',
        command: ['gztool', '-I', gztoolIndex, '-L', NEAR_THE_END, '-R', '3', file],
        agrees: true,
      },
    ],
  },
  searching('a literal', [], 'TimeoutError', { atMost: 0.8 }),
  searching('a literal', [], 'TimeoutError', { cached: true }),
  searching('a pattern with no literal', [], 'ERROR|WARN'),
  ...moreSearches,
  ...smallFileCases,
  ...logCases,
  ...formatCases,
  beside('verify', 'log-1GB.zst', ['zstd', '-t'], 2),
  {
    title: 'a line near the end of log-1GB.zst, index cached',
    data: 'log-1GB.zst',
    needs: 'zstd',
    prepare: (file) => [gzlens('verify', file)],
    contenders: (file) => [
      { command: gzlens('cat', '--line', NEAR_THE_END, '--lines', '1', file) },
      { name: 'our full pass', command: verify(file), atMost: 0.25 },
    ],
  },
  beside('verify', 'logs-1GB.zip', ['unzip', '-tq'], 1),
  beside('verify', 'small-files.zip', ['unzip', '-tq'], 1),
  beside('list', 'small-files.zip', ['unzip', '-l']),
  beside('list', 'logs-1GB.tar.gz', ['tar', '-tzf'], 0.5),
  compressing('log-100MB', 1.25),
  compressing('log-1GB'),
  ...['log-1GB.gz', 'bgzf-1GB.gz'].map((data) => ({
    title: `concat --single ${data}`,
    data,
    contenders: (file) => [
      writing('concat', '--single', file),
      { name: 'our verify', command: verify(file), atMost: 2 },
    ],
  })),
];
