import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Selection } from '../editor/messages';
import { visible, visibleLines } from '../text/inert';
import { Notice } from './controls';
import { useRequest } from './use-request';
import { load, save } from './view-state';

/** The start of some content. It asks for that itself, and so never waits for the scan. */
export function ContentPane({ selection, version }: { selection: Selection; version: string }): VNode {
  const { value: preview, params, error } = useRequest('preview', selection, version);
  const content = JSON.stringify(params);
  const pane = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const saved = load('contentScroll');
    pane.current?.scrollTo(saved && saved.content === content ? saved : { top: 0, left: 0 });
  }, [content]);

  const { text, lineNumbers } = useMemo(() => {
    const text = visibleLines(preview?.text ?? '').replace(/\n$/, '');
    return {
      text,
      lineNumbers: text
        .split('\n')
        .map((_, index) => index + 1)
        .join('\n'),
    };
  }, [preview]);

  if (error !== undefined) return <Notice tone="error">{visible(error)}</Notice>;
  return (
    <div
      ref={pane}
      class="content-pane"
      role="document"
      aria-label="The start of the content"
      tabIndex={0}
      onScroll={({ currentTarget: { scrollTop: top, scrollLeft: left } }) =>
        save('contentScroll', { content, top, left })
      }
    >
      {preview?.text === '' && <p class="remark">There is no content.</p>}
      {preview?.text && (
        <div class="lines">
          {!preview.binary && (
            <pre class="line-numbers" aria-hidden="true">
              {lineNumbers}
            </pre>
          )}
          <pre class="text">{text}</pre>
        </div>
      )}
      {preview?.complete === false && <p class="remark">The preview ends here; the content goes on.</p>}
    </div>
  );
}
