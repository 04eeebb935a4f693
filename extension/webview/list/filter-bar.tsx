import type { ComponentChildren, VNode } from 'preact';
import { formatNumber } from '../../text/quantities';
import { Icon } from '../controls';

interface FilterBarProps {
  title: string;
  placeholder: string;
  explanation: string;
  text: string;
  count: number;
  /** Absent without a filter, and until the answer comes. */
  matchCount: number | undefined;
  busy: boolean;
  onChange: (text: string) => void;
  /** Enter or Down: the keys move on to the list. */
  onAccept: () => void;
  /** Buttons after the box. */
  children?: ComponentChildren;
}

/** The title of a list, with its count and its filter box. */
export function FilterBar(props: FilterBarProps): VNode {
  const { title, placeholder, explanation, text, count, matchCount, busy, onChange, onAccept } = props;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown' || event.key === 'Enter') {
      event.preventDefault();
      onAccept();
    } else if (event.key === 'Escape' && text !== '') {
      // The selection stays until a second Escape.
      event.stopPropagation();
      onChange('');
    }
  };

  return (
    <div class="title-bar">
      <h2>{title}</h2>
      <span class="badge" aria-live={text ? 'polite' : 'off'}>
        {matchCount !== undefined && `${formatNumber(matchCount)} of `}
        {formatNumber(count)}
      </span>
      {busy && <Icon name="loading codicon-modifier-spin" />}
      <input
        type="text"
        aria-label={`Filter ${title.toLowerCase()}`}
        placeholder={placeholder}
        title={explanation}
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {props.children}
    </div>
  );
}
