import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import type { LogFacts } from '../../../../worker/protocol';
import { load, save } from '../../view-state';
import { useRequest } from '../../use-request';
import { goToTime } from '../model/times';
import type { ViewerModel } from '../model/viewer-model';

/** The time at the caret is asked for once the view has rested this long. */
const restMilliseconds = 100;

export interface LogState {
  facts: LogFacts | undefined;
  /** Why the times cannot be read, such as a pattern in the settings that is not valid. */
  error: string | undefined;
  /** The time of the record at the caret, or at the top of the view. */
  clock: number | undefined;
}

/** Finds out whether the content is a log, and keeps track of the time in view. */
export function useLog(model: ViewerModel): LogState {
  const { view, form, surroundings } = model;
  const { value: facts, error } = useRequest(
    'logFacts',
    form && !form.binary ? view : undefined,
    surroundings.extent.version,
  );
  useLayoutEffect(() => {
    if (facts) model.takeAsLog(facts.isLog);
  }, [facts?.isLog]);

  const hasClock = facts?.hasTimes === true && !facts.ambiguity;
  const inView = model.viewport.isSettled ? model.currentEntry?.row.offset : undefined;
  const [offset, setOffset] = useState<number>();
  useEffect(() => {
    const timer = inView === undefined ? undefined : setTimeout(() => setOffset(inView), restMilliseconds);
    return () => clearTimeout(timer);
  }, [inView]);
  const clock =
    useRequest('clockAt', hasClock && offset !== undefined ? { ...view, offset } : undefined, 0).value ??
    undefined;

  // A rotation changes every offset in a set, so the place is found again by its time.
  const [lost] = useState(() => (load('place') || surroundings.isFollowing ? undefined : load('clock')));
  useLayoutEffect(() => {
    if (lost !== undefined) goToTime(model, { scale: 'clock', time: lost }, true);
  }, []);
  useEffect(() => {
    if (clock !== undefined) save('clock', clock);
  }, [clock]);
  return { facts, error, clock };
}
