import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { dispatch } from './keys';

interface FormBoxProps {
  label: string;
  /** What Enter will do, or why it will not. The fields are described by it, through the id `form-hint`. */
  hint: string;
  onAccept: () => void;
  onCancel: () => void;
  onBlur: () => void;
  children: ComponentChildren;
}

/** A few fields over the content. The first box for text takes the focus. */
export function FormBox({ label, hint, onAccept, onCancel, onBlur, children }: FormBoxProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const first = (selector: string): HTMLElement | null | undefined => box.current?.querySelector(selector);
    (first('input[type=text]') ?? first('select'))?.focus();
  }, []);
  return (
    <div
      ref={box}
      class="widget go-to-box form-box"
      role="group"
      aria-label={label}
      tabIndex={-1}
      onKeyDown={(event) => dispatch(event, { Enter: onAccept, Escape: onCancel })}
      // VS Code takes the focus from the page for a moment after a menu or the palette has closed.
      onFocusOut={({ relatedTarget }) =>
        document.hasFocus() && !box.current?.contains(relatedTarget as Node | null) && onBlur()
      }
    >
      {children}
      <p id="form-hint" aria-live="polite">
        {hint}
      </p>
    </div>
  );
}

interface ChoiceProps<T> {
  label: string;
  /** Each value with its words. */
  options: [T, string][];
  value: T;
  onChange: (value: T) => void;
}

export function Choice<T>({ label, options, value, onChange }: ChoiceProps<T>): VNode {
  return (
    <label>
      {label}
      <select onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex][0])}>
        {options.map(([each, words]) => (
          <option selected={each === value}>{words}</option>
        ))}
      </select>
    </label>
  );
}
