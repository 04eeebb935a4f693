/**
 * Reads timestamps by a pattern in the notation of strptime, such as `%d/%m/%Y %H:%M:%S`. It never backtracks, so no
 * pattern can be slow. The text has a character for each byte, as Latin-1 gives it.
 */
import { excerpt } from '../../base/display';
import { misuse } from '../../base/errors';
import * as parts from './time-parts';
import { fields, type Timestamp } from './timestamp';

/** A character, a number or a part. All have the same properties, which keeps the loop over them fast. */
interface Step {
  character: number;
  number: NumberSyntax | undefined;
  part: parts.PartReader | undefined;
}

interface NumberSyntax {
  field: number;
  minDigits: number;
  maxDigits: number;
  min: number;
  max: number;
}

function number(field: number, minDigits: number, maxDigits: number, min: number, max: number): Step {
  return { character: -1, number: { field, minDigits, maxDigits, min, max }, part: undefined };
}

function part(reader: parts.PartReader): Step {
  return { character: -1, number: undefined, part: reader };
}

function literal(character: number): Step {
  return { character, number: undefined, part: undefined };
}

/** POSIX puts a year of two digits between 1969 and 2068. */
const addCentury: parts.PartReader = (_, start, { values }) => {
  values[fields.year] += values[fields.year] < 69 ? 2000 : 1900;
  return start;
};

const directives: Partial<Record<string, Step[]>> = {
  Y: [number(fields.year, 4, 4, 1900, 2999)],
  y: [number(fields.year, 2, 2, 0, 99), part(addCentury)],
  m: [number(fields.month, 1, 2, 1, 12)],
  b: [part(parts.readMonthName)],
  d: [number(fields.day, 1, 2, 1, 31)],
  a: [part(parts.readWeekday)],
  H: [number(fields.hour, 1, 2, 0, 23)],
  M: [number(fields.minute, 2, 2, 0, 59)],
  S: [number(fields.second, 2, 2, 0, 60), part(parts.readOptionalFraction)],
  f: [part(parts.readFraction)],
  p: [part(parts.readOptionalHalfOfDay)],
  z: [part(parts.readOptionalZone)],
  Z: [part(parts.readOptionalZoneName)],
  s: [part(parts.readEpoch)],
  '%': [literal(0x25)],
};

// prettier-ignore
const synonyms: Partial<Record<string, string>> = {
  '%F': '%Y-%m-%d', '%T': '%H:%M:%S', '%B': '%b', '%h': '%b', '%e': '%d', '%A': '%a', '%I': '%H', '%k': '%H', '%L': '%f',
  '%N': '%f',
};

export class TimePattern {
  private readonly steps: Step[];
  /** Whether it ends with the minutes, and so must not take the start of a time that has seconds. */
  private readonly lacksSeconds: boolean;

  constructor(readonly source: string) {
    // `%S` takes its fraction by itself.
    const plain = source
      .replace(/%./gs, (each) => synonyms[each] ?? each)
      .replace(/%S[.,]%f/g, '%S')
      .replaceAll(' %Z', '%Z');
    this.steps = Array.from(plain.matchAll(/%.?| +|./gsu)).flatMap(([piece]) => this.stepsOf(piece));
    const has = (letters: string): boolean => new RegExp(`%[${letters}]`).test(plain.replaceAll('%%', ''));
    this.lacksSeconds = has('M') && !has('S');
    if (!has('s') && !(has('d') && has('mb')))
      throw this.fault('has no date: it needs %d with %m or %b, or else %s for seconds since 1970');
  }

  /** Reads a timestamp that starts exactly at `start`. Returns the index after it, or -1. */
  read(text: string, start: number, into: Timestamp): number {
    into.clear();
    let at = start;
    for (const step of this.steps) {
      if (step.number) at = readNumber(text, at, step.number, into);
      else if (step.part) at = step.part(text, at, into);
      else at = text.charCodeAt(at) === step.character ? at + 1 : -1;
      if (at < 0) return -1;
    }
    const next = this.lacksSeconds && text[at] === ':' ? at + 1 : at;
    const cutsNumber = parts.isDigit(text.charCodeAt(at - 1)) && parts.isDigit(text.charCodeAt(next));
    return !cutsNumber && into.isReal ? at : -1;
  }

  private stepsOf(piece: string): Step[] {
    if (piece.startsWith(' ')) return [part(parts.readGap)];
    if (/[\r\n]/.test(piece)) throw this.fault('has a line end');
    if (!piece.startsWith('%')) return Array.from(new TextEncoder().encode(piece), literal);
    const steps = directives[piece.slice(1)];
    if (steps) return steps;
    const known = Object.keys(directives).map((letter) => `%${letter}`);
    throw this.fault(`has ${excerpt(piece)}, which is none of ${known.join(' ')}`);
  }

  private fault(what: string): Error {
    return misuse(`The time format "${excerpt(this.source)}" ${what}`);
  }
}

function readNumber(text: string, start: number, syntax: NumberSyntax, into: Timestamp): number {
  let at = start;
  let value = 0;
  for (const end = start + syntax.maxDigits; at < end; at++) {
    const code = text.charCodeAt(at);
    if (!parts.isDigit(code)) break;
    value = value * 10 + code - 0x30;
  }
  into.values[syntax.field] = value;
  return at - start >= syntax.minDigits && value >= syntax.min && value <= syntax.max ? at : -1;
}
