import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { levels, type LogFacts } from '../../../../worker/protocol';
import { levelNames } from '../../../text/filters';
import { visible } from '../../../text/inert';
import { formatCount, formatNumber } from '../../../text/quantities';
import { Button, Icon, Notice } from '../../controls';
import { request } from '../../host';
import { usePageWidth } from '../../layout/use-size';
import { useRequest } from '../../use-request';
import { chosenLevels, toggleLevel } from '../model/times';
import type { ViewerModel } from '../model/viewer-model';
import { TimeStrip } from './time-strip';

/** The check of the file comes first, so that it is no slower for a log. The times are read after it, or after this long. */
const headStartMilliseconds = 2000;
const pixelsPerBar = 6;
/** The bars are asked for again each time that reading or searching has got this many parts further. */
const progressSteps = 50;

interface LogBarProps {
  model: ViewerModel;
  facts: LogFacts;
  clock: number | undefined;
  onChooseRange: () => void;
}

/** A log's records over time, and a button for each of its levels. */
export function LogBar({ model, facts, clock, onChooseRange }: LogBarProps): VNode {
  const { view, filters, search, filtering } = model;
  const { extent } = model.surroundings;
  const [hasWaited, setHasWaited] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setHasWaited(true), extent.done ? 0 : headStartMilliseconds);
    return () => clearTimeout(timer);
  }, [extent.done]);
  const { value: read, error } = useRequest('indexTimes', hasWaited ? view : undefined, extent.version);

  const query = search.activeQuery;
  const found = (query ? search : filtering).findings;
  const stepOf = (progress?: { contentOffset: number; done: boolean }): number =>
    progress?.done
      ? progress.contentOffset
      : Math.ceil((progressSteps * (progress?.contentOffset ?? 0)) / (extent.estimate + 1));
  const bars = Math.max(Math.floor(usePageWidth().width / 2 / pixelsPerBar), 20);
  const { value: timeline } = useRequest(
    'timeline',
    read && { ...view, query, filters: query ? model.searchFilters : filters, bars },
    JSON.stringify([stepOf(read), read?.done, stepOf(found), found?.done, extent.version]),
  );
  const chosen = chosenLevels(model);
  const shownLevels = levels.filter((level) => chosen.includes(level) || timeline?.levelCounts[level]);
  const remarks = [
    error,
    timeline?.warning,
    timeline?.strayCount
      ? `The strip leaves out ${formatCount(timeline.strayCount, 'record')} with times far from the rest.`
      : undefined,
  ].filter((remark) => remark !== undefined);

  return (
    <>
      {facts.ambiguity && <DateOrderNotice {...facts.ambiguity} />}
      <div class="log-bar" role="group" aria-label="Times and levels" aria-busy={!read?.done}>
        {!facts.ambiguity && (
          <>
            <TimeStrip
              model={model}
              timeline={timeline}
              clock={clock}
              showsMatches={query !== undefined || filters.length > 0}
            />
            {remarks.length > 0 && (
              <span class="tone-warning" role="img" aria-label={remarks.join(' ')} title={remarks.join(' ')}>
                <Icon name="warning" />
              </span>
            )}
            <Button icon="clock" title="Filter by Time…" onClick={onChooseRange} />
          </>
        )}
        {shownLevels.map((level) => (
          <Button
            key={level}
            title={`Show only the ${formatCount(timeline?.levelCounts[level] ?? 0, 'record')} of this level, and those of other chosen levels`}
            pressed={chosen.includes(level)}
            onClick={() => toggleLevel(model, level)}
          >
            <span class={`level ${level}`} />
            <span class="name">{levelNames[level]}</span>
            <span class="count">{formatNumber(timeline?.levelCounts[level] ?? 0)}</span>
          </Button>
        ))}
      </div>
    </>
  );
}

function DateOrderNotice({ line, patterns }: NonNullable<LogFacts['ambiguity']>): VNode {
  const words: Partial<Record<string, string>> = { d: 'Day', m: 'Month', y: 'Year' };
  const orderOf = (pattern: string): string =>
    pattern.split(' ')[0].replace(/%(.)/g, (_, letter: string) => words[letter.toLowerCase()] ?? '');
  return (
    <Notice tone="info">
      The order of day and month is ambiguous in “{visible(/\d+[/.-]\d+[/.-]\d+/.exec(line)?.[0] ?? line)}”.
      To go by time, choose it:
      {patterns.map((pattern) => (
        <Button kind="link" onClick={() => void request('chooseTimeFormat', pattern)}>
          {orderOf(pattern)}
        </Button>
      ))}
    </Notice>
  );
}
