/** Finds the parts of a file that was cut into `name.001`, `name.002` and so on, whatever its format. */
import { visible } from '../../base/display';
import type { Format } from '../../base/format';
import type { TaskOptions } from '../../base/options';
import { Recent } from '../../base/recent';
import { suffixOf } from '../../core/names/file-names';
import { formatKind } from '../../formats/abilities';
import { isContainerFormat, isIndexedFormat, sequentialFormat } from '../../formats/lookup';
import { formats } from '../../formats/registry';
import { JoinedSource } from '../../platform/files/joined-source';
import { type Part, partsBeside, type PartsLayout, PartsSource } from '../../platform/files/parts-source';
import { basename } from '../../platform/path';
import { formatAtStart, formatOfCuts, isCutArchive } from './judge-cuts';

/** What was found by reading some parts. It is kept, since the editor asks again with each request. */
interface Verdict {
  /** It is undefined if the files are not cuts of one. */
  format: Format | undefined;
  /** Whether more parts are known to follow the last that is there. */
  lacksEnd?: boolean;
}

const verdicts = new Recent<string, Verdict>(32);

/** 7-Zip counts from `.001`, and `split -d` from `.00`. Resolves to undefined unless the path is that of a cut. */
export async function findNumberedParts(
  path: string,
  options: TaskOptions,
): Promise<PartsSource | undefined> {
  const [, stem, digits] = /^(.+)\.(\d{2,6})$/s.exec(basename(path)) ?? ['', '', ''];
  if (!stem) return undefined;
  const numbered = await partsBeside(path, stem, (suffix) =>
    /^\.\d{2,6}$/.test(suffix) ? Number(`1${suffix.slice(1)}`) : undefined,
  );
  const { parts, nameOf } = seriesOf(numbered, stem, digits);
  const own = parts.find(({ name }) => name.endsWith(`.${digits}`));
  if (!own) return undefined;

  const files = new JoinedSource(parts);
  // Without the first part, the verdict depends on which one was asked for.
  const key = `${files.path}/${files.version}/${parts[0].index > 0 ? digits : ''}`;
  const { format, lacksEnd = false } =
    verdicts.get(key) ??
    verdicts.set(key, await judge(files, own, stem, options).finally(() => files.close()));
  if (!format) return undefined;

  // An archive with a directory can be read around a gap, if that is as long as the parts were.
  const partSize = Math.max(parts[0].source.size, 1);
  const gapLength = isIndexedFormat(format) ? (count: number): number => count * partSize : undefined;
  const ending = { cause: describeEnding(parts, nameOf), isCertain: lacksEnd };
  return new PartsSource({ format, wholeName: stem, parts, nameOf, gapLength, ending });
}

/** Keeps the files that count on from the first with as many digits as it has, and gives each its index. */
function seriesOf(files: Part[], stem: string, ownDigits: string): Pick<PartsLayout, 'parts' | 'nameOf'> {
  const digitsOf = ({ name }: Part): string => name.slice(name.lastIndexOf('.') + 1);
  const first = files
    .map(digitsOf)
    .filter((digits) => /^0+[01]$/.test(digits))
    .find(({ length }) => String(Number(ownDigits)).padStart(length, '0') === ownDigits);
  const [width, firstNumber] = [(first ?? ownDigits).length, Number(first ?? 1)];
  const digitsAt = (index: number): string => String(index + firstNumber).padStart(width, '0');
  const parts: Part[] = [];
  // A number such as a year is no sign that all parts before it are missing.
  if (first !== undefined || /^(0\d+|\d{3})$/.test(ownDigits)) {
    for (const file of files) {
      const index = Number(digitsOf(file)) - firstNumber;
      if (index < 0 || digitsAt(index) !== digitsOf(file)) continue;
      const previous = parts.at(-1);
      // A short part is the last, so what comes after it and a gap belongs to something else.
      if (previous && index > previous.index + 1 && previous.source.size < parts[0].source.size) break;
      parts.push({ ...file, index });
    }
  }
  return { parts, nameOf: (index) => `${stem}.${digitsAt(index)}` };
}

async function judge(
  files: JoinedSource<Part>,
  own: Part,
  stem: string,
  options: TaskOptions,
): Promise<Verdict> {
  const parts = files.files;
  const named = formats.find(({ suffixes }) => suffixOf(stem) in suffixes);
  if (parts[0].index > 0) {
    // Only the name is left to go by, unless this part or the lowest is plainly a file of its own.
    const starts = await Promise.all([own, parts[0]].map(({ source }) => formatAtStart(source)));
    const isOwnFile = (start: Format): boolean =>
      isContainerFormat(start) || (named?.kind === 'stream' && formatKind(start) === 'text');
    if (!named || !starts.some(isOwnFile)) return { format: named?.name };
    // A later part may begin with a header by chance, and is then cut from the one after it.
    const areCuts = parts.length > 1 && (await formatOfCuts(parts, true, options)) === named.name;
    return { format: areCuts ? named.name : undefined };
  }
  const format = await formatOfCuts(parts, named !== undefined, options);
  // No decoder notices the early end of an archive that is listed from its headers, so it is looked for here.
  const mayLackEnd =
    format !== undefined &&
    sequentialFormat(format) !== undefined &&
    parts.every(({ index, source }, at) => index === at && source.size === parts[0].source.size);
  return { format, lacksEnd: mayLackEnd && (await isCutArchive(files, options)) };
}

function describeEnding(parts: Part[], nameOf: PartsLayout['nameOf']): string {
  const last = parts[parts.length - 1];
  const next = `the next part, ${visible(nameOf(last.index + 1))}, is missing`;
  return last.source.size < parts[0].source.size ? `${visible(last.name)} is cut, or ${next}` : next;
}
