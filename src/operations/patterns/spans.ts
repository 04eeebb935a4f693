/** Finds the parts of a line that grep prints with `-o`, or colours. */
import { Recent } from '../../base/recent';
import { compile } from '../search/query';
import type { Patterns } from './patterns';
import { keepGroup } from './perl';

export type Span = [start: number, end: number];

/** Returns a function that gives the matches in a line, without the empty ones. */
export function spanFinder({ rivals, prefersLongest }: Patterns): (line: string) => Span[] {
  const finders = rivals.map(
    (query) => new Finder(compile(query), prefersLongest && /[(|]/.test(query.pattern)),
  );
  return (line) => {
    const spans: Span[] = [];
    for (let from = 0; from < line.length;) {
      let best: Match | undefined;
      for (const finder of finders) {
        const match = finder.next(line, from);
        if (
          match &&
          (!best || match.index < best.index || (match.index === best.index && match.end > best.end))
        )
          best = match;
      }
      if (!best) break;
      if (best.end > best.start) spans.push([best.start, best.end]);
      from =
        best.end > best.index ? best.end : best.end + ((line.codePointAt(best.end) ?? 0) > 0xffff ? 2 : 1);
    }
    return spans;
  };
}

/** It is matched from `index`, and shown from `start`, which `\K` can move. */
interface Match {
  index: number;
  start: number;
  end: number;
}

class Finder {
  private readonly expression: RegExp;
  /** By a count of characters, the expression for a match that leaves fewer of the line after it. */
  private readonly longer = new Recent<number, RegExp>(512);

  constructor(
    { source, flags }: RegExp,
    private readonly seeksLongest: boolean,
  ) {
    this.expression = new RegExp(source, source.includes(`(?<${keepGroup}`) ? `d${flags}` : flags);
  }

  next(line: string, from: number): Match | undefined {
    const { expression } = this;
    expression.lastIndex = from;
    const found = expression.exec(line);
    if (!found) return undefined;
    const { index } = found;
    const marks = Object.entries<Span | undefined>(found.indices?.groups ?? {});
    const start = Math.max(
      index,
      ...marks.map(([name, span]) => (name.startsWith(keepGroup) && span ? span[0] : 0)),
    );
    return {
      index,
      start,
      end: this.seeksLongest ? this.lengthen(line, index, expression.lastIndex) : expression.lastIndex,
    };
  }

  /** JavaScript takes the first way to match, so it is asked for a longer one until there is none. */
  private lengthen(line: string, start: number, firstEnd: number): number {
    const { source, flags } = this.expression;
    for (let end = firstEnd; ;) {
      const rest = line.slice(end);
      const left = /[\ud800-\udbff]/.test(rest) ? Array.from(rest).length : rest.length;
      if (left === 0) return end;
      const longer =
        this.longer.get(left) ??
        this.longer.set(left, new RegExp(`(?:${source})(?!.{${left}})`, `y${flags}`));
      longer.lastIndex = start;
      if (!longer.test(line)) return end;
      end = longer.lastIndex;
    }
  }
}
