import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { dispatch } from './keys';
import { describeDestination, type Destination, parseDestination } from './text/destination';
import { takeTypedAhead } from './typed-ahead';

interface GoToBoxProps {
  /** Each increase brings the focus to the box. */
  focusRequests: number;
  /** The time in view, for a log. */
  clock: number | undefined;
  /** Called with nothing on Escape. */
  onDone: (destination?: Destination) => void;
  onBlur: () => void;
}

export function GoToBox({ focusRequests, clock, onDone, onBlur }: GoToBoxProps): VNode {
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
          aria-label="Go to a line, a time, an offset or a percentage"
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
        {hintFor(text, destination, clock)}
      </p>
    </div>
  );
}

function hintFor(text: string, destination: Destination | undefined, clock: number | undefined): string {
  if (!destination) {
    const time = clock === undefined ? '' : 'a time (14:05:00, 2026-03-02 14:05), ';
    return `Type a line (120), ${time}a byte offset (@4096, 0x1000, @2GiB) or a percentage (50%).`;
  }
  const mayMeanTime = clock !== undefined && /^([01]?\d|2[0-3]):[0-5]\d$/.test(text.trim());
  const advice = mayMeanTime ? ` For the time, type ${text.trim()}:00.` : '';
  return `Press Enter to go to ${describeDestination(destination, clock)}.${advice}`;
}
