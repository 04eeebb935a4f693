/** What the user does with a log's times and levels. */
import {
  type Bound,
  formatClock,
  type Level,
  levels,
  parseBound,
  type TimeFilter,
} from '../../../../worker/protocol';
import { request } from '../../host';
import { describeBound, onDayOf } from '../text/destination';
import { goToOffset } from './go-to-offset';
import { addFilter, removeFilter } from './filtering';
import type { ViewerModel } from './viewer-model';

/** A record that is further than this after the time gets a note, since the log has a gap there. */
const notedDistance = 60_000;

/** Goes to the first record that is not before a time. Text is a time of the day that is in view. */
export function goToTime(model: ViewerModel, time: Bound | string, isQuiet = false): void {
  const { view, navigator } = model;
  const inView = model.currentEntry?.row.offset ?? 0;
  let offset: number | undefined;
  goToOffset(model, () => offset, { waitingFor: typeof time === 'string' ? time : describeBound(time) });
  const { signal } = navigator;
  const tell = (text: string): void => {
    model.note = { text, signal: navigator.signal };
  };
  const find = async (): Promise<void> => {
    const bound =
      typeof time === 'string'
        ? onDayOf(await request('clockAt', { ...view, offset: inView }, { signal }), time)
        : time;
    if (!bound) throw new Error('No line here has a timestamp, so there is no day to go by.');
    const found = await request('findTime', { ...view, bound }, { signal });
    if (!found) {
      navigator.goToEnd(false);
      tell(`The log ends before ${describeBound(bound)}.`);
      return;
    }
    offset = found.offset;
    if (!isQuiet && found[bound.scale] - bound.time > notedDistance)
      tell(`No record is at ${describeBound(bound)}. This is the next, at ${formatClock(found.clock)}.`);
  };
  void find()
    .catch((error: unknown) => {
      if (signal.aborted) return;
      navigator.cancel();
      tell((error as Error).message);
    })
    .then(() => model.refresh());
}

export function timeFilterOf({ options }: ViewerModel): TimeFilter | undefined {
  return options.filters.find((filter) => filter.kind === 'time');
}

/** Without either bound, it removes the filter. */
export function setTimeRange(model: ViewerModel, since: string | undefined, until: string | undefined): void {
  const old = timeFilterOf(model);
  if (since ?? until) addFilter(model, { kind: 'time', ...(since && { since }), ...(until && { until }) });
  else if (old) removeFilter(model, old);
}

/** The clocks that the time filter keeps, as far as its bounds are on the log's own clock. */
export function keptClocks(model: ViewerModel): [number, number] | undefined {
  const filter = model.isFiltered ? timeFilterOf(model) : undefined;
  const [since, until] = [filter?.since, filter?.until].map((text) => (text ? parseBound(text) : undefined));
  if (!filter || since?.scale === 'instant' || until?.scale === 'instant') return undefined;
  return [since?.time ?? -Infinity, until?.time ?? Infinity];
}

export function chosenLevels({ filters }: ViewerModel): Level[] {
  return filters.find((filter) => filter.kind === 'level')?.levels ?? [];
}

export function toggleLevel(model: ViewerModel, level: Level): void {
  const before = chosenLevels(model);
  const after = levels.filter((each) => before.includes(each) !== (each === level));
  if (after.length > 0) addFilter(model, { kind: 'level', levels: after });
  else removeFilter(model, { kind: 'level', levels: before });
}
