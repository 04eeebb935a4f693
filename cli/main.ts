#!/usr/bin/env node
import { Command, Option } from 'commander';
import { version } from '../package.json';
import { visible } from '../src/base/display';
import { strategies } from '../src/codecs/deflate/deflate-piece';
import { writables } from '../src/formats/lookup';
import { defaultThreads } from '../src/platform/pool';
import {
  encodingName,
  expandFileArguments,
  fileBytes,
  memberChoice,
  repeated,
  wholeNumber,
} from './arguments';
import { catFile } from './cat';
import { clear } from './clear-cache';
import { grep, grepStatus } from './grep';
import { listFile } from './list';
import { askPassword } from './password';
import { run } from './terminal';
import { verifyFiles } from './verify';
import { compressFiles, concat, extractFile, recoverFile, saveContentOf, saveMembersOf } from './write';

function membersOption(): Option {
  return new Option('--members <list>', 'only these members, such as 1,3-5,9-').argParser(memberChoice);
}

// Node compresses on threads of its own, and starts only four unless it is told otherwise before their first use.
process.env.UV_THREADPOOL_SIZE ??= String(defaultThreads() + 2);

const program = new Command('gzlens')
  .description('Look inside gzip, zstd, zlib, zip and tar files: any size, every member, damaged or not.')
  .version(version)
  .configureOutput({ outputError: (text, write) => write(text.split('\n').map(visible).join('\n')) })
  .addHelpText(
    'after',
    '\nMembers and lines count from 1, byte offsets from 0. "-" is standard input or output.' +
      '\nExit status: 0 fine, 1 error, 2 warning only.' +
      '\nEnvironment: GZLENS_PASSWORD opens encrypted zip entries; GZLENS_CACHE_DIR holds the seek indexes.',
  );

/** A command that reads compressed files. */
function reading(name: string): Command {
  return program
    .command(name)
    .optionsGroup('Reading:')
    .addOption(new Option('--engine <name>', 'what inflates (default: wasm)').choices(['wasm', 'pako']))
    .option('--threads <count>', 'the most threads to use (default: one a core, up to 8)', wholeNumber(1))
    .option('--no-cache', 'neither use nor keep a seek index in the cache')
    .option('--dictionary <file>', 'the preset dictionary for zlib, raw deflate, zstd or lz4', fileBytes)
    .option('--raw', 'take the input as raw deflate, which has no signature')
    .addOption(
      new Option('--brotli', 'take the input as brotli, though it is not named .br').conflicts('raw'),
    )
    .option(
      '--name-encoding <name>',
      'of entry names that are not UTF-8, such as cp866 (default: detected)',
      encodingName,
    )
    .optionsGroup('Options:')
    .hook('preAction', (command) => {
      command
        .setOptionValue('password', process.env.GZLENS_PASSWORD || undefined)
        .setOptionValue('askPassword', askPassword);
      if (process.platform === 'win32') expandFileArguments(command);
    });
}

/** A command that can read its input as a log. */
function readingLogs(name: string): Command {
  return reading(name)
    .optionsGroup('Logs:')
    .option('--rotated', 'read all files of the rotated log that the file belongs to, oldest first')
    .option('--since <time>', 'only records from this time on, such as "2026-03-02 14:05"')
    .option('--until <time>', "only records before this time; with no zone, it is on the log's own clock")
    .option('--time-format <pattern>', 'of the timestamps, such as "%d/%m/%Y %H:%M:%S" (default: detected)')
    .optionsGroup('Options:');
}

reading('list')
  .description('list the members of a file with their headers, or the entries of an archive')
  .argument('<file>')
  .option('--entry <path>', 'list the container that this entry is')
  .option('--members', 'list the members of a compressed tar, not its entries, and every block of BGZF')
  .option('--json', 'print one JSON object')
  .action(run(listFile));

readingLogs('cat')
  .description('write the content to standard output, as far as it decodes')
  .argument('<file>')
  .option('--member <number>', 'only this member', wholeNumber(1))
  .addOption(
    new Option('--entry <path>', 'only this entry; the path may go on through containers inside').conflicts([
      'member',
      'follow',
    ]),
  )
  .option('--offset <bytes>', 'start at this byte of the content', wholeNumber(0))
  .option('--length <bytes>', 'write at most this many bytes', wholeNumber(0))
  .option('--line <number>', 'start at this line', wholeNumber(1))
  .option('--lines <count>', 'write at most this many lines', wholeNumber(0))
  .option('--tail <count>', 'start so many lines before the end', wholeNumber(0))
  .option('--plain', 'also read a file that is not compressed')
  .option('-f, --follow', 'keep writing what is added to the file')
  .action(run(catFile));

readingLogs('grep')
  .description(
    'print the lines that match a JavaScript regular expression; plain files are searched as they are',
  )
  .argument('<pattern>')
  .argument('[files...]', '', ['-'])
  .option('-i, --ignore-case', 'ignore case')
  .option('-F, --fixed-strings', 'take the pattern as plain text')
  .option('-w, --word-regexp', 'match whole words only')
  .option('-v, --invert-match', 'select the lines that do not match')
  .option('-n, --line-number', 'print line numbers')
  .option('-c, --count', 'print only how many lines are selected')
  .option('-l, --files-with-matches', 'print only the names of files with a selected line')
  .option('-m, --max-count <count>', 'stop after this many selected lines in a file', wholeNumber(0))
  .option('-A, --after-context <lines>', 'print lines after each', wholeNumber(0))
  .option('-B, --before-context <lines>', 'print lines before each', wholeNumber(0))
  .option('-C, --context <lines>', 'print lines before and after each', wholeNumber(0))
  .option('--records', 'select whole records: a line with a timestamp, and those without that follow')
  .option('--encoding <name>', 'such as utf16le or shiftjis (default: detected)')
  .addHelpText('after', '\nExit status: 0 found, 1 not found, 2 error.')
  .exitOverride(({ exitCode }) => process.exit(exitCode && grepStatus.error))
  .action(run(grep, grepStatus.error));

reading('verify')
  .description('decode every byte and check every checksum')
  .argument('<files...>')
  .option('--deep', 'also check every archive and compressed file inside, and count their damage')
  .option('--json', 'print one JSON object a line, a line a file')
  .action(run(verifyFiles));

/** A command that writes one compressed file. */
function writing(name: string): Command {
  return reading(name)
    .requiredOption('-o, --output <file>', 'the file to write')
    .option('--force', 'replace the output if it exists, or write to a terminal');
}

writing('compress')
  .description('compress files or standard input; folders too, into a .zip, .tar, .tar.gz or .tar.zst')
  .argument('[files...]', '', ['-'])
  .addOption(
    new Option(
      '--format <name>',
      "what to write (default: what the output's suffix names, else gzip)",
    ).choices(writables().map(({ name }) => name)),
  )
  .option(
    '--level <number>',
    'from 0, stored, to 9, smallest (default: 6); for zstd 1 to 22 (default: 3)',
    wholeNumber(0),
  )
  .addOption(
    new Option('--strategy <name>', 'how deflate looks for matches').choices(Object.keys(strategies)),
  )
  .option('--name <text>', "the name to store (default: each file's own)")
  .option('--no-name', 'store neither name nor time, so that every run gives the same bytes')
  .option('--comment <text>', 'a comment to store')
  .option('--mtime <seconds>', "the time to store, since 1970 (default: each file's own)", wholeNumber(0))
  .option('--no-checksum', 'for zstd: store no checksum')
  .option('--append', 'add to the output, having checked it; in a zip, --force replaces entries')
  .action(run(compressFiles));

writing('concat')
  .description('join files into one, copying their members byte for byte')
  .argument('<files...>')
  .option('--single', 'make one member of all, without recompressing')
  .action(run(concat));

reading('extract')
  .description("write an archive's entries, or each gzip member under its stored name, into a folder")
  .argument('<file>')
  .requiredOption('-o, --output <folder>', 'the folder to write into')
  .addOption(membersOption())
  .option('--entry <path>', 'only this entry or folder; may be given several times', repeated)
  .option('--force', 'replace files that exist')
  .action(run(extractFile));

reading('save-content')
  .description('write the joined content to a file, which appears only once it is whole')
  .argument('<file>')
  .requiredOption('-o, --output <file>', 'the file to write')
  .addOption(membersOption())
  .option('--force', 'replace the output if it exists')
  .action(run(saveContentOf));

writing('save-members')
  .description('copy some members, byte for byte, into a new file')
  .argument('<file>')
  .addOption(membersOption().makeOptionMandatory())
  .action(run(saveMembersOf));

writing('recover')
  .description('write a healthy file from a damaged one, and say what was kept and what was lost')
  .argument('<file>')
  .option('--json', 'print the report as one JSON object')
  .action(run(recoverFile));

program.command('clear-cache').description('remove every saved seek index').action(run(clear));

void program.parseAsync();
