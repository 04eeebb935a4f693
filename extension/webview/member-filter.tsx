import type { VNode } from 'preact';
import { formatNumber } from '../text/quantities';
import { Icon } from './controls';

interface MemberFilterProps {
  text: string;
  memberCount: number;
  /** Absent without a filter, and until the answer comes. */
  matchCount: number | undefined;
  busy: boolean;
  onChange: (text: string) => void;
  /** Enter or Down: the keys move on to the list. */
  onAccept: () => void;
}

/** The title of the member list, with its count and its filter box. */
export function MemberFilter({
  text,
  memberCount,
  matchCount,
  busy,
  onChange,
  onAccept,
}: MemberFilterProps): VNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'ArrowDown' || event.key === 'Enter') {
      event.preventDefault();
      onAccept();
    } else if (event.key === 'Escape' && text !== '') {
      // The selected member stays until a second Escape.
      event.stopPropagation();
      onChange('');
    }
  };

  return (
    <div class="title-bar">
      <h2>Members</h2>
      <span class="badge" aria-live={text ? 'polite' : 'off'}>
        {matchCount !== undefined && `${formatNumber(matchCount)} of `}
        {formatNumber(memberCount)}
      </span>
      {busy && <Icon name="loading codicon-modifier-spin" />}
      <input
        type="text"
        aria-label="Filter members"
        placeholder="Filter (e.g. name, number, status)"
        title="Matches a member's number, or part of its name, comment or status"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
