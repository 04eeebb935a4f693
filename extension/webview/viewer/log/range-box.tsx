import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { isFilter, parseBound, type TimeFilter } from '../../../../worker/protocol';
import { describeFilter } from '../../../text/filters';
import { FormBox } from '../form-box';
import { withDate } from '../text/destination';

interface RangeBoxProps {
  filter: TimeFilter | undefined;
  /** The time in view, whose day goes with a time that is typed without one. */
  clock: number | undefined;
  /** Called with nothing on Escape. */
  onDone: (range?: Omit<TimeFilter, 'kind'>) => void;
  onBlur: () => void;
}

const labels = ['From', 'Before'];

/** Asks for the two ends of a time range. Either may stay empty. */
export function RangeBox({ filter, clock, onDone, onBlur }: RangeBoxProps): VNode {
  const [texts, setTexts] = useState([filter?.since ?? '', filter?.until ?? '']);

  const [first, second] = texts.map((text) => text.trim() || undefined);
  const since = first && withDate(clock, first);
  const until =
    second && withDate((since === undefined ? undefined : parseBound(since)?.time) ?? clock, second);
  const areInvalid = [since, until].map((text) => text !== undefined && !parseBound(text));
  const isEmpty = since === undefined && until === undefined;
  const isValid = isEmpty || isFilter({ kind: 'time', since, until });
  const hint = areInvalid.includes(true)
    ? 'Type a date and a time (2026-03-02 14:05), or a time of the day in view (14:05).'
    : !isValid
      ? 'The start is after the end.'
      : isEmpty
        ? 'Type a time (14:05, 2026-03-02 14:05) in one box or both. With neither, Enter shows all times.'
        : `Press Enter to show only the records ${describeFilter({ kind: 'time', since, until })}.`;
  const accept = (): void => {
    if (isValid) onDone({ since, until });
  };
  return (
    <FormBox label="Filter by time" hint={hint} onAccept={accept} onCancel={() => onDone()} onBlur={onBlur}>
      {labels.map((label, index) => (
        <label>
          {label}
          <span class={areInvalid[index] ? 'field invalid' : 'field'}>
            <input
              type="text"
              aria-describedby="form-hint"
              aria-invalid={areInvalid[index]}
              spellcheck={false}
              value={texts[index]}
              onInput={({ currentTarget }) => setTexts((before) => before.with(index, currentTarget.value))}
            />
          </span>
        </label>
      ))}
    </FormBox>
  );
}
