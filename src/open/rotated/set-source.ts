import { JoinedSource } from '../../platform/files/joined-source';
import type { SetFile } from './set-file';

/** The bytes of a rotated log's files, oldest first. */
export class SetSource extends JoinedSource<SetFile> {}
