import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Colours } from '../../../worker/protocol';
import { MarkLine } from './mark-line';
import type { ViewerModel } from './model/viewer-model';
import { TextLineView } from './text-line';

interface TextSheetProps {
  model: ViewerModel;
  area: RefObject<HTMLDivElement | null>;
  colours: Colours | undefined;
  /** In character cells. */
  gutter: number;
  /** In pixels. */
  scrolledAway: number;
}

/** The lines in view, as text. */
export function TextSheet({ model, area, colours, gutter, scrolledAway }: TextSheetProps): VNode {
  const { viewport, navigator, surroundings } = model;
  const lines = viewport.frame?.lines ?? [];
  // The width only grows, so that the text does not shift about while it scrolls.
  const widest = useRef(0);
  widest.current = Math.max(widest.current, ...lines.map(({ entry }) => entry.row.text.length));
  const cells = model.wraps || model.isHex ? 0 : widest.current + gutter;

  const revealed = useRef(0);
  useLayoutEffect(() => {
    if (revealed.current !== navigator.caretReveals && area.current && revealCaret(area.current)) {
      revealed.current = navigator.caretReveals;
    }
  });

  return (
    <div class="sheet" style={{ minWidth: `max(100%, ${cells}ch)` }}>
      <div style={{ marginTop: `${-scrolledAway}px` }}>
        {lines.map((line) =>
          'runs' in line ? (
            <TextLineView
              key={`${line.entry.key} ${line.start}`}
              model={model}
              line={line}
              colours={colours?.[line.entry.row.offset]}
            />
          ) : (
            <MarkLine
              key={JSON.stringify(line.mark)}
              content={model.content}
              version={surroundings.extent.version}
              mark={line.mark}
              isWithin={line.mark.offset > line.entry.key && line.entry.above.includes(line.mark)}
            />
          ),
        )}
      </div>
    </div>
  );
}

/** Scrolls sideways to the caret. False if it is not drawn yet. */
function revealCaret(area: HTMLElement): boolean {
  const caret = area.querySelector('.caret')?.getBoundingClientRect();
  const gutter = area.querySelector('.gutter')?.getBoundingClientRect();
  if (!caret || !gutter) return false;
  const { right } = area.getBoundingClientRect();
  if (caret.left < gutter.right || caret.left > right - 8)
    area.scrollLeft += caret.left - (gutter.right + right) / 2;
  return true;
}
