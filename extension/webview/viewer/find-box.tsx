import type { RefObject, VNode } from 'preact';
import { visible } from '../../text/inert';
import { formatCount, formatNumber } from '../../text/quantities';
import { Button } from '../controls';
import { dispatch, isMac } from './keys';
import { changeQuery, closeFind, findNext, toggleFilter } from './model/finding';
import type { Search } from './model/search';
import type { ViewerModel } from './model/viewer-model';

interface FindBoxProps {
  model: ViewerModel;
  input: RefObject<HTMLInputElement | null>;
  /** The focus should go back to the text. */
  onLeave: () => void;
}

const optionKeys = isMac ? 'Meta+Alt' : 'Alt';
const optionHint = isMac ? '⌥⌘' : 'Alt+';

export function FindBox({ model, input, onLeave }: FindBoxProps): VNode {
  const { search } = model;
  const { query, filter } = model.options;
  const { findings, error } = search;
  const close = (): void => {
    closeFind(model);
    onLeave();
  };
  const stop = (): void => {
    search.stop();
    model.refresh();
    input.current?.focus();
  };
  const toggles = [
    {
      key: 'C',
      icon: 'case-sensitive',
      name: 'Match Case',
      isOn: !query.ignoreCase,
      change: { ignoreCase: !query.ignoreCase },
    },
    {
      key: 'W',
      icon: 'whole-word',
      name: 'Match Whole Word',
      isOn: !!query.wholeWord,
      change: { wholeWord: !query.wholeWord },
    },
    {
      key: 'R',
      icon: 'regex',
      name: 'Use Regular Expression',
      isOn: !!query.regex,
      change: { regex: !query.regex },
    },
  ];
  const bindings = {
    Escape: close,
    [`${optionKeys}+L`]: () => toggleFilter(model),
    ...Object.fromEntries(
      toggles.map(({ key, change }) => [`${optionKeys}+${key}`, () => changeQuery(model, change)]),
    ),
  };
  const isEmpty = findings?.done === true && findings.matchCount === 0;
  const searched = (findings?.contentOffset ?? 0) / Math.max(model.surroundings.extent.estimate, 1);

  return (
    <div class="widget find-box" role="search" onKeyDown={(event) => dispatch(event, bindings)}>
      <div class="controls">
        <div class={error === undefined ? 'field' : 'field invalid'}>
          <input
            ref={input}
            type="text"
            aria-label="Find"
            aria-invalid={error !== undefined}
            placeholder="Find"
            spellcheck={false}
            value={query.pattern}
            onInput={({ currentTarget }) => changeQuery(model, { pattern: currentTarget.value })}
            onKeyDown={(event) =>
              dispatch(event, {
                Enter: () => findNext(model, false),
                'Shift+Enter': () => findNext(model, true),
              })
            }
          />
          {toggles.map(({ key, icon, name, isOn, change }) => (
            <Button
              icon={icon}
              title={`${name} (${optionHint}${key})`}
              pressed={isOn}
              onClick={() => changeQuery(model, change)}
            />
          ))}
        </div>
        <span class={isEmpty ? 'count tone-error' : 'count'} role="status" aria-busy={search.isRunning}>
          {countOf(search)}
        </span>
        {search.isRunning && <Button icon="search-stop" title="Stop Searching" onClick={stop} />}
        <Button icon="arrow-up" title="Previous Match (Shift+Enter)" onClick={() => findNext(model, true)} />
        <Button icon="arrow-down" title="Next Match (Enter)" onClick={() => findNext(model, false)} />
        <Button
          icon="list-filter"
          title={`Show Only Matching Lines (${optionHint}L)`}
          pressed={filter}
          onClick={() => toggleFilter(model)}
        />
        <Button icon="close" title="Close Find (Escape)" onClick={close} />
      </div>
      {error !== undefined && (
        <p class="invalid-message" role="alert">
          {visible(error)}
        </p>
      )}
      {findings && findings.keptMatches < findings.matchCount && (
        <p>All are counted; the first {formatNumber(findings.keptMatches)} can be shown.</p>
      )}
      {model.filter && findings && !isEmpty && <p>{formatCount(findings.lineCount, 'matching line')}</p>}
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
