import type { VNode } from 'preact';
import { Button } from './controls';
import { request } from './host';

/** Raw deflate has no signature, so it is offered for any bytes of an unknown kind. */
export function RawDeflateLink(): VNode {
  return (
    <Button kind="link" onClick={() => void request('command', { name: 'openAsRawDeflate', layers: 0 })}>
      Open as Raw Deflate
    </Button>
  );
}
