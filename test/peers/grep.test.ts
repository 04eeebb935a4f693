import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { translatePatterns } from '../../src/operations/patterns/patterns';
import { spanFinder } from '../../src/operations/patterns/spans';
import { gzlens } from '../fixtures/cli';
import { useScratch } from '../fixtures/scratch';

/** Raise it for a longer search. */
const numRuns = Number(process.env.GZLENS_RUNS ?? 50);

const lines = [
  'abc abcd',
  'ab',
  '',
  'aab bba',
  'A.B a*b',
  'x(a|b)+ {2}',
  'größe Größe 12',
  'a_b-c',
  '  indented\ttab',
  'abab',
  '[a]^$',
  'c\\d 345',
];

function gnuGrep(args: string[], options = {}) {
  const { status, stdout } = spawnSync('grep', args, {
    ...options,
    env: { ...process.env, LC_ALL: 'C.UTF-8', GREP_COLORS: '' },
  });
  return { status, out: stdout.toString() };
}

const oneOf = (words: string) => fc.constantFrom(...words.split(' '));
const joined = (part: fc.Arbitrary<string>, separator = '') =>
  fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(separator));
const common = 'a b c ab ö . [ab] [^a] []a] [a-c] [[:digit:]] [[:upper:]_] \\. \\* \\s 2';

/**
 * @param q What makes a sign an operator: a backslash in the basic syntax.
 * @param more Perl's lazy quantifiers. Its groups are not repeated, since JavaScript treats an empty round differently.
 */
function patterns(q: string, atoms: string, anchors: string, more = '') {
  const quantifier = fc.oneof(fc.constant(''), oneOf(`* ${q}+ ${q}? ${q}{2${q}} ${q}{1,2${q}}${more}`));
  const piece = (atom: fc.Arbitrary<string>) => fc.tuple(atom, quantifier).map((parts) => parts.join(''));
  const simple = joined(piece(oneOf(`${common} ${atoms}`)));
  const group = joined(simple, `${q}|`).map((inside) => `${q}(${inside}${q})`);
  const branch = joined(fc.oneof(simple, simple, more ? group : piece(group), oneOf(anchors)));
  return fc.oneof(
    branch,
    joined(branch, `${q}|`),
    group.map((each) => `${each}\\1`),
  );
}

const syntaxes = {
  basic: ['-G', patterns('\\', '\\w \\W + ( | { [[:alpha:]] [\\]', '^ $ \\< \\>')],
  extended: ['-E', patterns('', '\\w \\W \\+ \\( \\| [[:alpha:]] [[:punct:]]', '^ $ \\< \\> \\b')],
  perl: [
    '-P',
    patterns('', '\\d \\h \\- \\x61 \\p{Lu} [\\d-] (?:a|ab)', '^ $ \\K (?=b) (?<!a) \\z \\Q*\\E', ' +? *?'),
  ],
  fixed: ['-F', oneOf('a ab abc . a*b (a|b) größe [a] \\')],
} as const;

describe('GNU grep', function () {
  this.timeout(numRuns * 5000);
  const scratch = useScratch();

  for (const [syntax, [flag, pattern]] of Object.entries(syntaxes)) {
    it(`finds the same matches with ${flag}`, () =>
      fc.assert(
        fc.property(pattern, fc.boolean(), (text, wholeLine) => {
          const theirs = gnuGrep([flag, wholeLine ? '-nox' : '-no', '-e', text], { input: lines.join('\n') });
          const spansOf = spanFinder(
            translatePatterns([text], { syntax: syntax as keyof typeof syntaxes, wholeLine }),
          );
          const ours = lines.flatMap((line, at) =>
            spansOf(line).map((span) => `${at + 1}:${line.slice(...span)}\n`),
          );
          assert.equal(ours.join(''), theirs.out);
        }),
        { numRuns: 3 * numRuns },
      ));
  }

  it('prints the same for plain files as we do for compressed ones, with any flags', () => {
    const files = {
      'a.log': lines,
      'b.txt': lines.slice(3, 6),
      'sub/c.log': lines.toReversed(),
      'sub/empty': [],
    };
    for (const [top, pack] of [
      ['plain', (text) => text],
      ['packed', gzipSync],
    ] as const) {
      mkdirSync(scratch.path(`${top}/sub`), { recursive: true });
      for (const [name, content] of Object.entries(files))
        scratch.write(`${top}/${name}`, pack(content.join('\n')));
      symlinkSync('../a.log', scratch.path(`${top}/sub/link.log`));
      scratch.write(`${top}/patterns`, 'bba\n345\n');
    }
    const flag = oneOf(
      '-i -v -n -c -o -w -x -h -H -l -L -q -s -a -Z -m1 -m2 -A1 -B2 -C1 -1 -n2 -eab -fpatterns --color=always --color --line-buffered --include=*.log --exclude=[ac].* --exclude-dir=sub',
    );
    const operands = oneOf('a.log a.log,b.txt sub/empty,missing,a.log - -r -R -r,sub -r,a.log -R,sub,b.txt');
    const query = fc.oneof(
      ...[syntaxes.basic, syntaxes.extended, syntaxes.fixed].map(([name, each]) =>
        each.map((text) => [name, '-e', text]),
      ),
    );
    fc.assert(
      fc.property(query, fc.array(flag, { maxLength: 4 }), operands, (words, flags, rest) => {
        const args = [...words, ...flags, ...rest.split(',')];
        const input = Buffer.from(lines.join('\n'));
        const theirs = gnuGrep(args, { cwd: scratch.path('plain'), input });
        const { status, out } = gzlens(['grep', ...args], {
          cwd: scratch.path('packed'),
          input: gzipSync(input),
        });
        // GNU grep takes a folder's files in the order of the disk.
        const inOrder = (text: string) => (/-r/i.test(rest) ? text.split(/[\n\0]/).sort() : text);
        assert.deepEqual([status, inOrder(out)], [theirs.status, inOrder(theirs.out)]);
      }),
      { numRuns, endOnFailure: true },
    );
  });
});
