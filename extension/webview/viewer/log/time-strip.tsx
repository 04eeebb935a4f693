import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type Axis, formatClock, type Timeline } from '../../../../worker/protocol';
import { formatCount } from '../../../text/quantities';
import { type Bindings, dispatch } from '../keys';
import { goToTime, keptClocks, setTimeRange } from '../model/times';
import type { ViewerModel } from '../model/viewer-model';

/** A bar that has anything is at least this share of the height, so that one error shows among a million lines. */
const leastHeight = 0.12;

interface TimeStripProps {
  model: ViewerModel;
  timeline: Timeline | undefined;
  /** The time that is in view. */
  clock: number | undefined;
  /** Whether the marked part of a bar is the lines that were found, and not the errors. */
  showsMatches: boolean;
}

/** The bars that the pointer or the keys are on, from where a drag began to where it is. */
interface Cursor {
  anchor: number;
  bar: number;
}

/** Volume, and errors or matches, over time. A click or Enter goes to a bar, and a drag or Shift chooses a range. */
export function TimeStrip({ model, timeline, clock, showsMatches }: TimeStripProps): VNode {
  const [cursor, setCursor] = useState<Cursor>();
  if (!timeline?.axis) return <span class="strip-note">Reading the times…</span>;
  const { axis, volume, marked } = timeline;
  const { start, width, length } = axis;
  const inBounds = (bar: number): number => Math.min(Math.max(Math.floor(bar), 0), length - 1);
  const placeOf = (time: number): number => Math.min(Math.max((time - start) / width, 0), length);
  const here = inBounds(placeOf(clock ?? start));
  const { anchor, bar } = cursor
    ? { anchor: inBounds(cursor.anchor), bar: inBounds(cursor.bar) }
    : { anchor: here, bar: here };
  const [first, last] = [Math.min(anchor, bar), Math.max(anchor, bar)];

  const accept = (from: number, to: number): void => {
    const [since, until] = [Math.min(from, to), Math.max(from, to) + 1].map((each) => start + each * width);
    if (from === to) goToTime(model, { scale: 'clock', time: since }, volume[from] > 0);
    else setTimeRange(model, formatClock(since), formatClock(until));
    setCursor({ anchor: to, bar: to });
  };
  const barAt = ({ clientX, currentTarget }: PointerEvent): number => {
    const box = (currentTarget as Element).getBoundingClientRect();
    return inBounds((length * (clientX - box.left)) / box.width);
  };
  const isDragged = ({ currentTarget, pointerId }: PointerEvent): boolean =>
    (currentTarget as Element).hasPointerCapture(pointerId);
  const keys: Bindings = { Enter: () => accept(anchor, bar), ' ': () => accept(anchor, bar) };
  const moves = {
    ArrowLeft: bar - 1,
    ArrowRight: bar + 1,
    PageUp: bar - 10,
    PageDown: bar + 10,
    Home: 0,
    End: length,
  };
  for (const [key, to] of Object.entries(moves)) {
    keys[key] = () => setCursor({ anchor: inBounds(to), bar: inBounds(to) });
    keys[`Shift+${key}`] = () => setCursor({ anchor, bar: inBounds(to) });
  }
  if (anchor !== bar) keys.Escape = () => setCursor({ anchor: bar, bar });

  const sum = (bars: number[]): number => bars.slice(first, last + 1).reduce((a, b) => a + b, 0);
  const reading =
    `${describeBars(axis, first, last)}: ${formatCount(sum(volume), 'record')}, ` +
    formatCount(sum(marked), showsMatches ? 'matching line' : 'error');
  const kept = keptClocks(model)?.map(placeOf);
  return (
    <>
      <span class="strip-note optional">{formatClock(start).replace(/:00$/, '')}</span>
      <div
        class="strip"
        role="slider"
        tabIndex={0}
        aria-label="Records over time. Enter goes to a time, and Shift with the arrows chooses a range."
        aria-valuemin={0}
        aria-valuemax={length - 1}
        aria-valuenow={bar}
        aria-valuetext={reading}
        onKeyDown={(event) => dispatch(event, keys)}
        onBlur={() => setCursor(undefined)}
        onPointerLeave={() => setCursor(undefined)}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          setCursor({ anchor: barAt(event), bar: barAt(event) });
        }}
        onPointerMove={(event) => {
          const [at, keepsAnchor] = [barAt(event), isDragged(event)];
          setCursor((before) => ({ anchor: keepsAnchor && before ? before.anchor : at, bar: at }));
        }}
        onPointerUp={(event) => isDragged(event) && accept(anchor, barAt(event))}
      >
        <svg viewBox={`0 0 ${length} 1`} preserveAspectRatio="none" aria-hidden="true">
          {kept && <rect class="kept" x={kept[0]} width={kept[1] - kept[0]} height={1} />}
          <path class="volume" d={outline(volume, 1)} />
          <path class={showsMatches ? 'matches' : 'errors'} d={outline(marked, 0.6)} />
          <rect class="cursor" x={first} width={last - first + 1} height={1} />
          {clock !== undefined && <path class="here" d={`M${placeOf(clock)} 0v1`} />}
        </svg>
        <div class="widget reading">
          {reading}
          <p>
            {anchor === bar
              ? 'Click or Enter goes there. Drag or Shift chooses a range.'
              : 'Release or Enter keeps this range.'}
          </p>
        </div>
      </div>
      <span class="strip-note optional">
        {withoutSharedDate(start, start + length * width).replace(/:00$/, '')}
      </span>
    </>
  );
}

/** Each series has its own scale, since errors are rare beside all records. `tallest` is the height of its peak. */
function outline(bars: number[], tallest: number): string {
  const peak = Math.max(...bars, 1);
  const heightOf = (count: number): number => Math.max((tallest * count) / peak, leastHeight);
  return bars.map((count, at) => (count > 0 ? `M${at + 0.08} 1v-${heightOf(count)}h0.84V1z` : '')).join('');
}

function describeBars({ start, width }: Axis, first: number, last: number): string {
  const [from, to] = [first, last + 1].map((bar) => start + bar * width);
  return `${formatClock(from)} to ${withoutSharedDate(from, to)}`;
}

function withoutSharedDate(earlier: number, clock: number): string {
  const text = formatClock(clock);
  return text.startsWith(formatClock(earlier).slice(0, 10)) ? text.slice(11) : text;
}
