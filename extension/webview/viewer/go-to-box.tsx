import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { dispatch } from './keys';
import { describeDestination, type Destination, parseDestination } from './text/destination';
import { takeTypedAhead } from './typed-ahead';

interface GoToBoxProps {
  /** Each increase brings the focus to the box. */
  focusRequests: number;
  /** Called with nothing on Escape. */
  onDone: (destination?: Destination) => void;
  onBlur: () => void;
}

export function GoToBox({ focusRequests, onDone, onBlur }: GoToBoxProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState('');
  const destination = parseDestination(text);
  const isInvalid = !destination && !/^\s*[@:]?\s*$/.test(text);
  useLayoutEffect(() => {
    input.current?.focus();
    const typed = takeTypedAhead();
    const entered = typed.isEntered ? parseDestination(typed.text) : undefined;
    if (entered) onDone(entered);
    else setText(typed.text);
  }, [focusRequests]);

  const accept = (): void => {
    if (destination) onDone(destination);
  };
  return (
    <div class="widget go-to-box">
      <div class={isInvalid ? 'field invalid' : 'field'}>
        <input
          ref={input}
          type="text"
          aria-label="Go to a line, an offset or a percentage"
          aria-describedby="go-to-hint"
          aria-invalid={isInvalid}
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
          onKeyDown={(event) => dispatch(event, { Enter: accept, Escape: () => onDone() })}
          // VS Code takes the focus from the page for a moment after a menu or the palette has closed.
          onBlur={() => document.hasFocus() && onBlur()}
        />
      </div>
      <p id="go-to-hint" aria-live="polite">
        {destination
          ? `Press Enter to go to ${describeDestination(destination)}.`
          : 'Type a line (120), a byte offset (@4096, 0x1000, @2GiB) or a percentage (50%).'}
      </p>
    </div>
  );
}
