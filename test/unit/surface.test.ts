import assert from 'node:assert/strict';
import manifest from '../../package.json';
import * as library from '../../src';
import { gzlens } from '../fixtures/cli';
import { manualPage } from '../fixtures/manual';
import promised from './surface.json';

const { commands, configuration, customEditors } = manifest.contributes;

function flagsOf(command: string): string[] {
  return Array.from(
    gzlens([command, '--help']).out.matchAll(/^ {2}((?:-\w, )?--[\w-]+(?: <)?)/gm),
    ([, flag]) => flag.replace(' <', ' VALUE'),
  )
    .filter((flag) => flag !== '-h, --help')
    .sort();
}

// Programs rely on all that is in surface.json. Add to it, and never change or remove a line.
describe('the public surface', () => {
  it('has these command ids, editors and settings, each in the manual', () => {
    const settings = Object.entries(configuration.properties).map(([name, setting]) => [
      name,
      'enum' in setting ? setting.enum : setting.type,
    ]);
    const found = {
      commands: commands.map(({ command }) => command).sort(),
      editors: customEditors.map(({ viewType }) => viewType),
      settings: Object.fromEntries(settings),
    };
    assert.deepEqual(found, promised.editor);
    const manual = manualPage('docs/editor.md') + manualPage('docs/viewer.md');
    for (const id of [...found.commands, ...Object.keys(found.settings)])
      assert.ok(manual.includes(`\`${id}\``), id);
  });

  it('has these commands and flags', () => {
    const names = Array.from(
      gzlens(['--help'])
        .out.split(/Commands:|Examples:/)[1]
        .matchAll(/^ {2}([\w-]+)/gm),
      ([, name]) => name,
    ).filter((name) => name !== 'help');
    assert.deepEqual(Object.fromEntries(names.map((name) => [name, flagsOf(name)])), promised.cli);
  });

  it('has these exports', () => {
    assert.deepEqual(Object.keys(library).sort(), promised.library);
  });
});
