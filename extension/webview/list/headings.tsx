import type { VNode } from 'preact';

/** Each key is the class that sizes its column. */
export function Headings({ columns }: { columns: Record<string, string> }): VNode {
  return (
    <>
      {Object.entries(columns).map(([column, label]) => (
        <span role="columnheader" class={column}>
          {label}
        </span>
      ))}
    </>
  );
}
