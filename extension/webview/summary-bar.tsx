import type { ComponentChildren, VNode } from 'preact';
import type { PageFile } from '../editor/messages';
import { formatCount, formatFaults } from '../text/quantities';
import { Button, Icon, type Tone, ToneIcon } from './controls';
import { request } from './host';
import { fileAbilities, MoreButton } from './menus';

export interface Fact {
  text: string;
  title?: string;
}

interface Faults {
  errorCount: number;
  warningCount: number;
  uncheckedCount: number;
  memberCount?: number;
}

interface SummaryBarProps {
  file: PageFile;
  /** The context of the menu with all actions. */
  menu: string;
  /** Absent until the pass has ended. */
  faults: Faults | undefined;
  fraction: number;
  /** Whether the pass checks the content. Listing a zip does not. */
  isChecked: boolean;
  facts: Fact[];
  /** Absent while the problems are in view. */
  onShowProblems?: () => void;
  /** More buttons. */
  children: ComponentChildren;
}

/** The one bar at the top of a page, with the progress of the pass along its lower edge. */
export function SummaryBar(props: SummaryBarProps): VNode {
  const { file, faults, fraction, isChecked, facts, onShowProblems, children } = props;
  const hasFaults = faults !== undefined && faults.errorCount + faults.warningCount > 0;
  const percent = Math.floor(100 * fraction);
  return (
    <header class="summary">
      <strong class="health" role="status" aria-busy={!faults}>
        {faults ? (
          <Health file={file} faults={faults} isChecked={isChecked} />
        ) : (
          <>
            <Icon name="loading codicon-modifier-spin" />
            {file.isPlain ? 'Reading' : isChecked ? 'Checking' : 'Listing'}… {percent}%
          </>
        )}
      </strong>
      {hasFaults && onShowProblems && (
        <Button kind="link" onClick={onShowProblems}>
          Show
        </Button>
      )}
      <ul class="facts" title={facts.map(({ text }) => text).join(' · ')}>
        {facts.map(({ text, title }) => (
          <li title={title}>{text}</li>
        ))}
      </ul>
      <div class="actions">
        {children}
        {fileAbilities(file).verify && (
          <Button
            icon="verified"
            title="Verify Checksums"
            isOptional
            onClick={() => void request('command', { ...file.content, name: 'verify' })}
          />
        )}
        <MoreButton menu={props.menu} />
      </div>
      {!faults && (
        <div
          class="progress"
          role="progressbar"
          aria-label="Scan"
          aria-valuenow={percent}
          style={{ width: `${percent}%` }}
        />
      )}
    </header>
  );
}

function healthOf({ isPlain, abilities }: PageFile, faults: Faults, isChecked: boolean): [Tone, string] {
  if (faults.errorCount > 0) return ['error', `Damaged: ${formatFaults(faults)}`];
  if (faults.warningCount > 0) return ['warning', formatFaults(faults)];
  if (isPlain) return ['info', 'Not compressed'];
  if (!isChecked) return ['info', 'Listed'];
  const { uncheckedCount, memberCount = 0 } = faults;
  // The newest files of a rotated log are plain, and have nothing to check.
  if (uncheckedCount === 0 || abilities.joinsFiles)
    return ['ok', uncheckedCount === 0 ? 'Intact' : 'No damage found'];
  // Only zstd can have a checksum in some members and none in others.
  const where = uncheckedCount < memberCount ? ` in ${formatCount(uncheckedCount, 'frame')}` : '';
  return ['info', `Decodes, no checksum${where}`];
}

function Health({ file, faults, isChecked }: { file: PageFile; faults: Faults; isChecked: boolean }): VNode {
  const [tone, text] = healthOf(file, faults, isChecked);
  return (
    <>
      <ToneIcon tone={tone} />
      {text}
    </>
  );
}
