import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Problem, Summary } from '../../worker/protocol';
import type { PageFile } from '../editor/messages';
import { formatNumber } from '../text/quantities';
import { Button, ToneIcon } from './controls';
import { request } from './host';
import { Pane } from './layout/pane';
import { rowAt, useRows } from './list/use-rows';
import { clampTop, VirtualList } from './list/virtual-list';
import { fileAbilities, menuOf } from './menus';
import { useActions } from './use-actions';

/** The worker lists no more than this. */
const mostListed = 10_000;
/** In pixels: three lines for the message, and one for the offset and the remedy. */
const problemHeight = 78;

const remedies = {
  recover: { name: 'recover', label: 'Recover…', title: 'Write a healthy copy of all that can be read' },
  dictionary: {
    name: 'chooseDictionary',
    label: 'Choose Dictionary…',
    title: 'Choose the file that it was compressed with',
  },
} as const;

interface ProblemListProps {
  file: PageFile;
  method: 'problems' | 'listingProblems';
  summary: Pick<Summary, 'errorCount' | 'warningCount'>;
  onChoose: (problem: Problem) => void;
}

export function ProblemList({ file, method, summary, onChoose }: ProblemListProps): VNode | null {
  const { content, version } = file;
  const [scrolledTo, setScrolledTo] = useState(0);
  const [selected, setSelected] = useState(-1);
  const total = summary.errorCount + summary.warningCount;
  const count = Math.min(total, mostListed);
  const [visible, setVisible] = useState(1);
  const top = clampTop(scrolledTo, count, visible);
  const fetch = async (
    start: number,
    length: number,
    signal?: AbortSignal,
  ): Promise<{ rows: Problem[]; total: number }> => ({
    rows: count === 0 ? [] : await request(method, { ...content, start, count: length }, { signal }),
    total: count,
  });
  const loaded = useRows({ query: version, growth: count, fetch }, top, visible);
  useActions({
    'page.copyProblem': () => {
      const problem = rowAt(loaded, selected);
      if (problem) void request('copyText', problem.message);
    },
  });
  if (count === 0) return null;

  const choose = (index: number): void => {
    setSelected(index);
    fetch(index, 1).then(
      ({ rows }) => rows.forEach(onChoose),
      () => undefined,
    );
  };

  return (
    <Pane
      name="problems"
      title="Problems"
      fullHeight={count * problemHeight}
      tools={
        <>
          <span class="badge">{formatNumber(total)}</span>
          {total > count && <span class="detail">The first {formatNumber(count)} are listed.</span>}
        </>
      }
    >
      <VirtualList
        id="problems"
        label="Problems"
        count={count}
        visible={visible}
        top={top}
        selected={selected}
        rowHeight={problemHeight}
        menu={(index) => (index < 0 ? undefined : menuOf('problem', content, fileAbilities(file)))}
        onFit={setVisible}
        renderRow={(index) => {
          const problem = rowAt(loaded, index);
          return problem && <ProblemCells problem={problem} file={file} />;
        }}
        onScroll={setScrolledTo}
        onSelect={choose}
        onActivate={() => document.querySelector<HTMLElement>('#members, #entries')?.focus()}
      />
    </Pane>
  );
}

function ProblemCells({ problem, file }: { problem: Problem; file: PageFile }): VNode {
  const { kind, severity, message, offset, member } = problem;
  const isRecoverable =
    severity === 'error' && file.abilities.canRecover && (member !== null || !file.archive);
  const remedy =
    kind === 'needs-dictionary' ? remedies.dictionary : isRecoverable ? remedies.recover : undefined;
  return (
    <>
      <span role="gridcell" class="message" title={message}>
        <ToneIcon tone={severity} />
        <span>{message}</span>
      </span>
      <span role="gridcell" class="offset">
        {/* In a set of files the message has the offset in the file that it names. */}
        {!file.abilities.joinsFiles && `offset ${formatNumber(offset)}`}
      </span>
      {remedy && (
        <span role="gridcell" class="action">
          <Button
            kind="link"
            title={remedy.title}
            onClick={() => void request('command', { ...file.content, name: remedy.name })}
          >
            {remedy.label}
          </Button>
        </span>
      )}
    </>
  );
}
