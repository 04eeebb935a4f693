import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PageFile } from '../../editor/messages';
import { Sash } from './sash';
import { useLayout } from './use-layout';
import { usePageWidth } from './use-size';

/** In pixels. */
const defaultWidth = 320;
const wideWidth = 460;
const minWidth = 200;
const minContentWidth = 300;

const kinds = {
  panel: { label: 'Side panel', side: 'right', key: 'panelWidth' },
  tree: { label: 'Archive', side: 'left', key: 'treeWidth' },
} as const;

interface SideProps {
  file: PageFile;
  kind: keyof typeof kinds;
  /** Whether its rows hold long text, such as URLs. It then starts wider, until the user chooses a width. */
  isWide?: boolean;
  children: ComponentChildren;
}

/** A column beside the content, whose width the user can change. */
export function Side({ file, kind, isWide, children }: SideProps): VNode {
  const { label, side, key } = kinds[kind];
  const [layout, changeLayout] = useLayout(file);
  const [dragged, setDragged] = useState<number>();
  const page = usePageWidth();
  const max = Math.max(page.width - minContentWidth, minWidth);
  const width = Math.min(dragged ?? layout[key] ?? (isWide ? wideWidth : defaultWidth), max);
  return (
    <aside class={`side ${kind}`} aria-label={label} style={{ '--width': `${width}px` }}>
      <div class="panes">{children}</div>
      {!page.isNarrow && (
        <Sash
          label={`Width of the ${label.toLowerCase()}`}
          side={side}
          width={width}
          min={minWidth}
          max={max}
          onResize={setDragged}
          onDone={(chosen) => {
            changeLayout({ [key]: chosen });
            setDragged(undefined);
          }}
        />
      )}
    </aside>
  );
}
