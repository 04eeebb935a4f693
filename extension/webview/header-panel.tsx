import type { VNode } from 'preact';
import type { Field } from '../../worker/protocol';
import { shorten, visible } from '../text/inert';

/** The fields of a member's header or of an entry. A value is cut at `longest`, since a name can be a mebibyte long. */
export function Fields({ fields, longest = 4000 }: { fields: Field[]; longest?: number }): VNode {
  return (
    <dl class="fields">
      {fields.map(({ label, value }) => (
        <>
          <dt>{visible(label)}</dt>
          <dd>{visible(shorten(value, longest))}</dd>
        </>
      ))}
    </dl>
  );
}
