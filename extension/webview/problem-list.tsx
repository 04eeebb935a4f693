import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Problem, Summary } from '../../worker/protocol';
import type { PageFile } from '../editor/messages';
import { formatNumber } from '../text/quantities';
import { Button, ToneIcon } from './controls';
import { request } from './host';
import { rowAt, useRows } from './list/use-rows';
import { clampTop, VirtualList } from './list/virtual-list';

/** The worker lists no more than this. */
const mostListed = 10_000;
const mostVisible = 4;

interface ProblemListProps {
  file: PageFile;
  summary: Summary;
  onChoose: (problem: Problem) => void;
}

export function ProblemList({
  file: { layers, version },
  summary,
  onChoose,
}: ProblemListProps): VNode | null {
  const [scrolledTo, setScrolledTo] = useState(0);
  const [selected, setSelected] = useState(-1);
  const total = summary.errorCount + summary.warningCount;
  const count = Math.min(total, mostListed);
  const visible = Math.min(count, mostVisible);
  const top = clampTop(scrolledTo, count, visible);
  const fetch = async (
    start: number,
    length: number,
    signal?: AbortSignal,
  ): Promise<{ rows: Problem[]; total: number }> => ({
    rows: count === 0 ? [] : await request('problems', { layers, start, count: length }, { signal }),
    total: count,
  });
  const loaded = useRows({ query: version, growth: count, fetch }, top, visible);
  if (count === 0) return null;

  const choose = (index: number): void => {
    setSelected(index);
    fetch(index, 1).then(
      ({ rows }) => rows.forEach(onChoose),
      () => undefined,
    );
  };

  return (
    <section class="problems">
      <div class="title-bar">
        <h2>Problems</h2>
        <span class="badge">{formatNumber(total)}</span>
        {total > count && <span class="detail">The first {formatNumber(count)} are listed.</span>}
      </div>
      <VirtualList
        id="problems"
        label="Problems"
        count={count}
        visible={visible}
        top={top}
        selected={selected}
        renderRow={(index) => {
          const problem = rowAt(loaded, index);
          return problem && <ProblemCells problem={problem} layers={layers} />;
        }}
        onScroll={setScrolledTo}
        onSelect={choose}
        onActivate={() => document.getElementById('members')?.focus()}
      />
    </section>
  );
}

function ProblemCells({ problem, layers }: { problem: Problem; layers: number }): VNode {
  const { severity, message, offset } = problem;
  return (
    <>
      <span role="gridcell" class="message" title={message}>
        <ToneIcon tone={severity} />
        {message}
      </span>
      {severity === 'error' && (
        <span role="gridcell" class="action">
          <Button
            kind="link"
            title="Write a healthy copy of all that can be read"
            onClick={() => void request('command', { name: 'recover', layers })}
          >
            Recover…
          </Button>
        </span>
      )}
      <span role="gridcell" class="offset">
        offset {formatNumber(offset)}
      </span>
    </>
  );
}
