import { Argument, Command, Option } from 'commander';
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
import { catFiles } from './cat';
import { clear } from './clear-cache';
import { completionScript, shells } from './completion';
import { addExamples } from './examples';
import { addGrepFlags } from './grep/flags';
import { grep, grepStatus } from './grep/grep';
import { listFiles } from './list';
import { askPassword } from './password';
import { expandShorthands } from './shorthands';
import { exitStatus, print, run } from './terminal';
import { verifyFiles } from './verify';
import { compressFiles, concat, extractFile, recoverFile, saveContentOf, saveMembersOf } from './write';

function membersOption(): Option {
  return new Option('--members <list>', 'only these members, such as 1,3-5,9-').argParser(memberChoice);
}

// Node compresses on threads of its own, and starts only four unless it is told otherwise before their first use.
process.env.UV_THREADPOOL_SIZE ??= String(defaultThreads() + 2);

const program = new Command('gzlens')
  .description(
    'Look inside gzip, zstd, xz, bzip2, zip, 7z, tar and other files: any size, every member, damaged or not.',
  )
  .version(version)
  .configureOutput({ outputError: (text, write) => write(text.split('\n').map(visible).join('\n')) })
  .addHelpText(
    'after',
    '\nMembers and lines count from 1, byte offsets from 0. "-" is standard input or output.' +
      '\nExit status: 0 fine, 1 error, 2 warning only.' +
      '\nEnvironment: GZLENS_PASSWORD opens an encrypted zip or 7z; GZLENS_CACHE_DIR holds the seek indexes.',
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
  .argument('[files...]', 'by default standard input')
  .option('--entry <path>', 'list the container that this entry is')
  .option('--members', 'list the members of a compressed tar, not its entries, and every block of BGZF')
  .option('--json', 'print one JSON object a line, a line a file')
  .action(run(listFiles));

readingLogs('cat')
  .description('write the content to standard output, as far as it decodes')
  .argument('[files...]', 'by default standard input')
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
  .action(run(catFiles));

addGrepFlags(readingLogs('grep'))
  .description(
    'print the lines that match, by default a JavaScript regular expression; plain files are searched too',
  )
  .argument('[pattern]')
  .argument('[files...]', 'by default standard input, or with -r the current folder')
  .addHelpText('after', '\nExit status: 0 found, 1 not found, 2 error.')
  .exitOverride(({ exitCode }) => process.exit(exitCode && grepStatus.error))
  .action(run(grep, grepStatus.error));

reading('verify')
  .description('decode every byte and check every checksum')
  .argument('[files...]', 'by default standard input, or with -r the current folder')
  .option('-r, --recursive', 'check every compressed file and archive in folders, and end with a summary')
  .option('--deep', 'also check every archive and compressed file inside, and count their damage')
  .option('--json', 'print one JSON object a line, a line a file')
  .action(run(verifyFiles));

/** A command that writes one compressed file. */
function writing(name: string): Command {
  return reading(name)
    .requiredOption('-o, --output <file>', 'the file to write')
    .option('--force', 'replace the output if it exists, or write to a terminal');
}

reading('compress')
  .description('compress files or standard input; folders too, into a .zip, .tar, .tar.gz or .tar.zst')
  .argument('[files...]', '', ['-'])
  .option(
    '-o, --output <file>',
    'one file to write for all (default: FILE.gz beside each, or standard output)',
  )
  .addOption(new Option('-c, --stdout', 'write to standard output').conflicts('output'))
  .option('-k, --keep', 'changes nothing: the originals are always kept')
  .option('-f, --force', 'replace the output if it exists, or write to a terminal')
  .addOption(
    new Option(
      '--format <name>',
      "what to write (default: what the output's suffix names, else gzip)",
    ).choices(writables().map(({ name }) => name)),
  )
  .option(
    '--level <number>',
    'from 0, stored, to 9, smallest (default: 6); for zstd 1 to 22 (default: 3); -9 is --level 9',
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
  .description('unpack a compressed file beside itself, or an archive into a folder')
  .argument('<file>')
  .option(
    '-o, --output <folder>',
    'the folder to write into; each gzip member then becomes a file of its own',
  )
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

program
  .command('completion')
  .description('print a script that completes commands and flags in a shell')
  .addArgument(new Argument('<shell>').choices(shells))
  .action(
    run((shell: (typeof shells)[number]) =>
      print(completionScript(program, shell)).then(() => exitStatus.fine),
    ),
  );

addExamples(program);

void program.parseAsync(expandShorthands(program, process.argv.slice(2)), { from: 'user' });
