import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../controls';
import { load, save } from '../view-state';

interface PaneProps {
  /** Its class, and the key under which it is remembered as folded. */
  name: string;
  title: string;
  /** What follows the title in its bar. */
  tools?: ComponentChildren;
  /** In pixels: the height at which all of its content shows. Without it, the pane takes all the room that is left. */
  fullHeight?: number;
  children: ComponentChildren;
}

/** In pixels; layout.css has the same figure. */
const titleHeight = 30;

/** A section of a side column, which folds like a view of VS Code's side bar. */
export function Pane({ name, title, tools, fullHeight, children }: PaneProps): VNode {
  const [isFolded, setFolded] = useState(load('folded')?.[name] === true);
  const toggle = (): void => {
    save('folded', { ...load('folded'), [name]: !isFolded });
    setFolded(!isFolded);
  };
  return (
    <section
      class={`pane ${name}${isFolded ? ' folded' : ''}`}
      style={fullHeight === undefined ? undefined : { '--full-height': `${titleHeight + fullHeight}px` }}
    >
      <div class="title-bar">
        <h2>
          <button type="button" aria-expanded={!isFolded} onClick={toggle}>
            <Icon name={isFolded ? 'chevron-right' : 'chevron-down'} />
            {title}
          </button>
        </h2>
        {!isFolded && tools}
      </div>
      {!isFolded && children}
    </section>
  );
}
