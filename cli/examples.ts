/** The examples that end each command's help, as the words after `gzlens` and what they do. */
import type { Command } from 'commander';

const examples: Partial<Record<string, [words: string, effect: string][]>> = {
  gzlens: [
    ['cat app.log.gz', 'print the content'],
    ['grep -rn ERROR .', 'search a folder, compressed or not'],
    ['extract site.zip', 'unpack an archive'],
  ],
  list: [
    ['list app.log.gz site.zip', 'members and entries'],
    ['list app.war --entry lib/a.jar', 'an archive inside another'],
  ],
  cat: [
    ['cat a.gz b.gz', 'one after the other, as zcat does'],
    ['cat app.log.gz --tail 20', 'the last lines'],
    ['cat site.zip --entry index.html', 'one file of an archive'],
  ],
  grep: [
    ['grep -n ERROR app.log.gz', 'lines with their numbers'],
    ["grep -rlE 'ERROR|WARN' --include '*.gz'", 'files in this folder and below'],
    ["grep -oP 'ERROR \\K\\w+' web.log", 'only a part of each line'],
  ],
  verify: [
    ['verify a.gz b.gz', 'check each file'],
    ['verify -r --json src', 'every compressed file in a folder'],
  ],
  compress: [
    ['compress -9 notes.txt', 'write notes.txt.gz, and keep the original'],
    ['compress src -o src.tar.zst', 'a folder as a tar'],
    ['compress < notes.txt > out.gz', 'as a filter'],
  ],
  concat: [['concat a.gz b.gz -o joined.gz', 'check both, and join them']],
  extract: [
    ['extract app.log.gz', 'write app.log beside it'],
    ['extract site.zip -o out', 'an archive into a folder'],
  ],
  'save-content': [['save-content app.log.gz -o part.log --members 2', "one member's content"]],
  'save-members': [['save-members app.log.gz -o part.gz --members 2', 'that member, still compressed']],
  recover: [['recover broken.gz -o good.gz', 'keep all that can be read']],
  'clear-cache': [['clear-cache', 'indexes are built again when they are needed']],
  completion: [['completion bash > gzlens.bash', 'a script to source in ~/.bashrc']],
};

export function addExamples(program: Command): void {
  for (const command of [program, ...program.commands]) {
    command.addHelpText('after', () => {
      const rows = examples[command.name()] ?? [];
      const width = Math.max(...rows.map(([words]) => words.length));
      return `\nExamples:\n${rows.map(([words, effect]) => `  gzlens ${words.padEnd(width)}  # ${effect}`).join('\n')}`;
    });
  }
}
