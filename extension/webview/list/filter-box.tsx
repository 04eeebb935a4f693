import type { VNode } from 'preact';
import { formatNumber } from '../../text/quantities';
import { Icon } from '../controls';

interface FilterBoxProps {
  label: string;
  placeholder: string;
  explanation: string;
  text: string;
  count: number;
  /** Whether the count shows also without a filter. */
  showsCount?: boolean;
  /** Absent without a filter, and until the answer comes. */
  matchCount: number | undefined;
  busy: boolean;
  onChange: (text: string) => void;
  /** Enter or Down: the keys move on to the list. */
  onAccept: () => void;
}

/** The count of a list's rows and its filter, for a title bar. */
export function FilterBox(props: FilterBoxProps): VNode {
  const { label, placeholder, explanation, text, count, matchCount, busy, onChange, onAccept } = props;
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
    <>
      {(props.showsCount || matchCount !== undefined) && (
        <span class="badge" aria-live={text ? 'polite' : 'off'}>
          {matchCount !== undefined && `${formatNumber(matchCount)} of `}
          {formatNumber(count)}
        </span>
      )}
      {busy && <Icon name="loading codicon-modifier-spin" />}
      <input
        type="text"
        aria-label={label}
        placeholder={placeholder}
        title={explanation}
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
    </>
  );
}
