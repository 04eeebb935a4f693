export type Level = 'error' | 'warning' | 'info' | 'debug';

const words: Record<Level, string> = {
  error: 'EMERG|ALERT|FATAL|PANIC|CRIT|CRITICAL|SEVERE|ERR|ERROR',
  warning: 'WARN|WARNING',
  info: 'INFO|NOTICE',
  debug: 'DEBUG|TRACE|VERBOSE',
};
const anyWord = new RegExp(`\\b(?:${Object.values(words).join('|')})\\b`, 'gi');
/** What shows that a word in small letters is a level: `[error]`, `[core:error]`, `level=error`, `"level":"error"`. */
const introduction = /(?:\[(?:\w+:)?|(?:level|lvl|severity)"?\s?[=:]\s?"?)$/i;

/** A level stands near the start of its line. */
const reach = 200;

/** The first word that names a log level. */
export function findLevel(line: string): { level: Level; start: number; end: number } | undefined {
  for (const { 0: word, index: start } of line.matchAll(anyWord)) {
    if (start > reach) break;
    const capitals = word.toUpperCase();
    if (word !== capitals && !introduction.test(line.slice(0, start))) continue;
    const level = (Object.keys(words) as Level[]).find((name) => words[name].split('|').includes(capitals));
    if (level) return { level, start, end: start + word.length };
  }
  return undefined;
}
