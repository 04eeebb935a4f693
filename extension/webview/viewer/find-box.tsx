import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { textFilter } from '../../../worker/protocol';
import { visible } from '../../text/inert';
import { formatNumber } from '../../text/quantities';
import { Button } from '../controls';
import { dispatch, isMac } from './keys';
import { showTextAbove } from './model/actions';
import { canFilter, isApplied, togglePause, toggleQueryFilter } from './model/filtering';
import { changeQuery, closeFind, findNext, toggleOption } from './model/finding';
import type { Search } from './model/search';
import type { ViewerModel } from './model/viewer-model';
import { takeTypedAhead } from './typed-ahead';
import { remember, useHistory } from './use-history';

interface FindBoxProps {
  model: ViewerModel;
  /** Each increase brings the focus to the box. */
  focusRequests: number;
  /** The focus should go back to the text. */
  onLeave: () => void;
}

const optionHint = isMac ? '⌥⌘' : 'Alt+';
const shiftHint = isMac ? '⇧' : 'Shift+';

export const queryOptions = [
  { option: 'ignoreCase', key: 'C', icon: 'case-sensitive', name: 'Match Case', onWhen: false },
  { option: 'wholeWord', key: 'W', icon: 'whole-word', name: 'Match Whole Word', onWhen: true },
  { option: 'regex', key: 'R', icon: 'regex', name: 'Use Regular Expression', onWhen: true },
] as const;

export function FindBox({ model, focusRequests, onLeave }: FindBoxProps): VNode {
  const { search } = model;
  const { query } = model.options;
  const { findings, error } = search;
  const input = useRef<HTMLInputElement>(null);
  const stepInHistory = useHistory();

  useLayoutEffect(() => {
    if (focusRequests === 0 || !input.current) return;
    const { text } = takeTypedAhead();
    input.current.focus();
    if (text) changeQuery(model, { pattern: (input.current.value = text) });
    else input.current.select();
  }, [focusRequests]);

  /** A pattern goes into the history once something is done with it. */
  const using = (action: () => void) => (): void => {
    remember(model.options.query.pattern);
    action();
  };
  const close = (): void => {
    onLeave();
    closeFind(model);
  };
  const stop = (): void => {
    search.stop();
    model.refresh();
    input.current?.focus();
  };
  const recall = (direction: 1 | -1) => (): void =>
    changeQuery(model, { pattern: stepInHistory(model.options.query.pattern, direction) });
  const filter = (exclude: boolean): (() => void) =>
    using(() => {
      toggleQueryFilter(model, exclude);
      input.current?.focus();
      input.current?.select();
    });
  const [next, previous] = [false, true].map((backwards) => using(() => findNext(model, backwards)));
  const isEmpty = findings?.done === true && findings.matchCount === 0;
  const searched = (findings?.contentOffset ?? 0) / Math.max(model.surroundings.extent.estimate, 1);

  return (
    <div class="find-box" role="search" onKeyDown={(event) => dispatch(event, { Escape: close })}>
      <div class="controls">
        <div class={error === undefined ? 'field' : 'field invalid'}>
          <input
            ref={input}
            type="text"
            aria-label="Find"
            aria-invalid={error !== undefined}
            placeholder={`Find${model.isFiltered ? ' in the filtered lines' : ''} (⇅ for history)`}
            spellcheck={false}
            value={query.pattern}
            onInput={({ currentTarget }) => changeQuery(model, { pattern: currentTarget.value })}
            onBlur={({ currentTarget }) => remember(currentTarget.value)}
            onKeyDown={(event) =>
              dispatch(event, {
                Enter: next,
                'Shift+Enter': previous,
                ArrowUp: recall(-1),
                ArrowDown: recall(1),
              })
            }
          />
          {queryOptions.map(({ option, key, icon, name, onWhen }) => (
            <Button
              icon={icon}
              title={`${name} (${optionHint}${key})`}
              pressed={Boolean(query[option]) === onWhen}
              onClick={() => toggleOption(model, option)}
            />
          ))}
        </div>
        <div class="buttons">
          <span class={isEmpty ? 'count tone-error' : 'count'} role="status" aria-busy={search.isRunning}>
            {countOf(search)}
          </span>
          {search.isRunning && <Button icon="search-stop" title="Stop Searching" onClick={stop} />}
          <Button icon="arrow-up" title="Previous Match (Shift+Enter)" onClick={previous} />
          <Button icon="arrow-down" title="Next Match (Enter)" onClick={next} />
          <Button
            icon="list-filter"
            title={`Show Only Matching Lines (${optionHint}L)`}
            pressed={isApplied(model, textFilter(query))}
            disabled={!canFilter(query)}
            onClick={filter(false)}
          />
          <Button
            icon="eye-closed"
            title={`Hide Matching Lines (${shiftHint}${optionHint}L)`}
            pressed={isApplied(model, textFilter(query, true))}
            disabled={!canFilter(query)}
            onClick={filter(true)}
          />
          <Button icon="close" title="Close Find (Escape)" onClick={close} />
        </div>
      </div>
      {error !== undefined && (
        <p class="invalid-message" role="alert">
          {visible(error)}
        </p>
      )}
      {isEmpty && model.isFiltered && query.pattern !== '' && (
        <p>
          Only the filtered lines were searched.{' '}
          <Button kind="link" onClick={() => togglePause(model)}>
            Search All Lines
          </Button>
        </p>
      )}
      {isEmpty &&
        !model.isFiltered &&
        (model.shownGrid?.facts.firstOffset ?? 0) > 0 &&
        query.pattern !== '' && (
          <p>
            Only the rows were searched.{' '}
            <Button kind="link" onClick={() => showTextAbove(model)}>
              Search All as Text
            </Button>
          </p>
        )}
      {findings && findings.keptMatches < findings.matchCount && (
        <p>All are counted; the first {formatNumber(findings.keptMatches)} can be shown.</p>
      )}
      {search.isRunning && <div class="progress" style={{ width: `${Math.min(100 * searched, 100)}%` }} />}
    </div>
  );
}

function countOf({ findings, current, isRunning, isStopped }: Search): string {
  // A step can find its match before the count has caught up.
  const count = Math.max(findings?.matchCount ?? 0, (current?.index ?? -1) + 1);
  if (count === 0) return isRunning ? 'Searching…' : isStopped ? 'Stopped' : 'No results';
  const total = `${formatNumber(count)}${isRunning || isStopped ? '+' : ''}`;
  return `${current ? formatNumber(current.index + 1) : '?'} of ${total}${isStopped ? ', stopped' : ''}`;
}
