/** Editing the text of one member: whether that can be done, and saving it. */
import { sourceFeed } from '../../base/bytes/feed';
import { Splicer } from '../../base/bytes/splicer';
import { visible } from '../../base/display';
import { GzlensError } from '../../base/errors';
import type { TaskOptions } from '../../base/options';
import type { Container } from '../../open/container';
import { createHash } from '../../platform/crypto';
import { FileSource } from '../../platform/files/file-source';
import { type OutputOptions, writeOutput } from '../../platform/output/output';
import { withTargetLock } from '../../platform/output/target-lock';
import {
  type EditableMember,
  editableMember,
  type EditedPart,
  holdsAllContent,
  tooLarge,
} from './editable-member';
import { bytesToStore, type EditedText, firstLossyLine, type Reading, showsAs } from './edited-text';

/** A member as it is stored in one version of its file. */
export interface MemberState {
  version: string;
  member: number;
  /** The size and the SHA-256 of its content. */
  size: number;
  digest: string;
  holdsAllContent: boolean;
}

export interface EditQuestion extends EditedPart {
  /** What an editor shows for the member. */
  shown?: { text: string; encoding: string };
}

export type EditPlan =
  | { kind: 'ready'; state: MemberState }
  /** No member was named, and several have content. */
  | { kind: 'several-members' }
  /** What is shown is not the member's text. */
  | { kind: 'other-text' }
  /** The encoding that it is shown in does not give all its bytes back. */
  | { kind: 'lossy'; lineNumber: number };

export interface MemberEdit extends Omit<EditedPart, 'member'> {
  target: string;
  /** What the edit started from. Without a version, the rest of the file may have changed. */
  basis: Pick<MemberState, 'member' | 'digest'> & { version?: string };
  reading: Reading;
  text: EditedText;
}

export interface SavedMember {
  /** The file's version before the save. */
  before: string;
  state: MemberState;
  warnings: string[];
}

/** Throws with the reason where the member cannot be edited. */
export async function planEdit(
  root: Container,
  question: EditQuestion,
  options: TaskOptions,
): Promise<EditPlan> {
  const member = await editableMember(root, question, options);
  if (!member) return { kind: 'several-members' };
  const { shown } = question;
  if (shown && !showsAs(member.content, shown.encoding, shown.text)) return { kind: 'other-text' };
  const lineNumber = shown && firstLossyLine(member.content, shown.encoding);
  if (lineNumber !== undefined) return { kind: 'lossy', lineNumber };
  return { kind: 'ready', state: stateOf(member, member.onDisk.version, member.content) };
}

/**
 * Replaces the file with one in which the member has the edited text, and every other byte is as it was. Throws
 * `changed` unless the file is as the basis says.
 * @param open Gives the file as it is now. It is called only once it is our turn to write.
 */
export function saveEdit(
  open: () => Promise<Container>,
  edit: MemberEdit,
  options: TaskOptions & OutputOptions,
): Promise<SavedMember> {
  const { target, name, limit, basis } = edit;
  const changed = (): GzlensError =>
    new GzlensError(
      'changed',
      `${visible(name)} has changed on disk since it was read, and is left as it is`,
    );
  return withTargetLock(target, options, async () => {
    const isOutdated = (version: string): boolean => basis.version !== undefined && basis.version !== version;
    if (isOutdated((await FileSource.open(target)).version)) throw changed();
    const old = await editableMember(await open(), { name, limit, member: basis.member }, options);
    if (!old || isOutdated(old.onDisk.version) || digestOf(old.content) !== basis.digest) throw changed();

    const { content, warnings } = bytesToStore(old.content, edit.reading, edit.text);
    if (content.length > limit) throw tooLarge(name, limit);
    const { onDisk } = old;
    const beforeReplacing = async (): Promise<void> => {
      // Windows cannot replace a file that is open.
      await onDisk.close();
      await onDisk.checkUnchanged().catch(() => Promise.reject(changed()));
    };
    // Compressing the same content again would only make the file differ, as Git would then report.
    let { version } = onDisk;
    if (!content.equals(old.content)) {
      const member = await old.rewriting.rewrite(old, content);
      await splice(old, member, target, { ...options, force: true, isLocked: true, beforeReplacing });
      ({ version } = await FileSource.open(target));
    }
    return { before: onDisk.version, state: stateOf(old, version, content), warnings };
  });
}

function splice(
  { onDisk, facts }: EditableMember,
  member: Uint8Array,
  target: string,
  options: TaskOptions & OutputOptions,
): Promise<void> {
  return writeOutput(target, options, (write) => {
    const splicer = new Splicer(sourceFeed(onDisk), write, options.signal);
    splicer.copy(0, facts.offset);
    splicer.insert(member);
    splicer.copy(facts.offset + facts.compressedSize, onDisk.size);
    return splicer.drain((done) => options.onProgress?.({ done, total: onDisk.size }));
  });
}

function stateOf(member: EditableMember, version: string, content: Buffer): MemberState {
  return {
    version,
    member: member.facts.number,
    size: content.length,
    digest: digestOf(content),
    holdsAllContent: holdsAllContent(member),
  };
}

function digestOf(content: Buffer): string {
  return createHash('sha256').update(content).digest('base64');
}
