/** Asks for a folder to extract into, which need not exist yet. */
import { env, Uri, version, window } from 'vscode';

/** In a remote window, the dialog of VS Code 1.100 refuses a folder that does not exist. That of this version makes it. */
const makesFoldersFrom = 139;

/** @param file The dialog starts in its folder. */
export async function askForFolder(title: string, file: Uri): Promise<Uri | undefined> {
  const beside = file.scheme === 'file' ? Uri.joinPath(file, '..') : undefined;
  const [major, minor] = version.split('.').map(Number);
  if (env.remoteName && major === 1 && minor < makesFoldersFrom) {
    const [existing, fresh] = ['An Existing Folder…', 'A New Folder…'];
    const choice = await window.showQuickPick([existing, fresh], { title });
    if (!choice) return undefined;
    if (choice === fresh)
      return window.showSaveDialog({
        title,
        saveLabel: 'Extract',
        defaultUri: beside && Uri.joinPath(beside, 'extracted'),
      });
  }
  const folders = await window.showOpenDialog({
    title,
    openLabel: 'Extract',
    canSelectFiles: false,
    canSelectFolders: true,
    defaultUri: beside,
  });
  return folders?.[0];
}
