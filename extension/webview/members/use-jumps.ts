import { useRef, useState } from 'preact/hooks';
import type { Content } from '../../editor/messages';
import { request } from '../host';
import type { Jump } from '../viewer/model/actions';

export interface Jumps {
  latest: Jump | undefined;
  to: (jump: Jump) => void;
  toMember: (member: number) => void;
}

/** Where the lists want the viewer to go. */
export function useJumps(content: Content): Jumps {
  const [latest, setLatest] = useState<Jump>();
  const asking = useRef<AbortController>(null);
  const to = (jump: Jump): void => {
    asking.current?.abort();
    setLatest(jump);
  };

  // A member starts where the one before ends, which is known before its own end has been scanned.
  const toMember = (member: number): void => {
    if (member === 1) {
      to({ offset: 0 });
      return;
    }
    asking.current?.abort();
    const { signal } = (asking.current = new AbortController());
    request('member', { ...content, member: member - 1 }, { signal }).then(
      ({ contentOffset, size }) => setLatest({ offset: contentOffset + size }),
      () => undefined,
    );
  };
  return { latest, to, toMember };
}
