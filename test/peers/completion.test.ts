import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { gzlens } from '../fixtures/cli';
import { useScratch } from '../fixtures/scratch';

/** Each line ends with the word being typed. No words means that the shell offers files. */
const offers = {
  'gzlens ex': ['extract'],
  'gzlens grep --excl': ['--exclude', '--exclude-dir'],
  'gzlens cat a.gz --engine p': ['pako'],
  'gzlens completion z': ['zsh'],
  'gzlens cat nothing': [],
};

describe('completion', () => {
  const scratch = useScratch();
  const callers = {
    bash: (script: string, line: string) =>
      `. ${script}; COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _gzlens; echo \${COMPREPLY[@]}`,
    // zsh's own functions work only inside its line editor, so these stand in for them.
    zsh: (script: string, line: string) =>
      `compdef() {}; _files() {}; compadd() { echo \${(M)@:#$words[-1]*} }; . ${script}; words=(${line}); CURRENT=$#words; _gzlens`,
  };

  for (const [shell, call] of Object.entries(callers)) {
    it(`offers commands, flags and values in ${shell}`, () => {
      const script = scratch.write('script', gzlens(['completion', shell]).out);
      for (const [line, words] of Object.entries(offers))
        assert.deepEqual(
          execFileSync(shell, ['-c', call(script, line)])
            .toString()
            .match(/\S+/g) ?? [],
          words,
          line,
        );
    });
  }
});
