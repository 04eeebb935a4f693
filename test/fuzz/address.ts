import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  type Address,
  decodeAddress,
  encodeAddress,
  encodeEntryAddress,
} from '../../extension/documents/address';
import { maxLayers } from '../../src/base/format';
import { stored } from '../fixtures/uris';
import { applyEdits, edits } from './edits';
import { target } from './target';

const awkward = fc.constantFrom(...'/\\.%&=?#+ :', '..', '%2F', '&member=1', 'C:');
const text = fc.string({
  unit: fc.oneof(awkward, fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })),
});
const names = fc.array(text.map((name) => name.replaceAll('/', '')).filter(Boolean), { maxLength: 4 });
const excerpt = fc.record(
  { offset: fc.maxSafeNat(), length: fc.maxSafeNat(), encoding: fc.constantFrom('utf8', 'windows-1252') },
  { requiredKeys: ['offset', 'length'] },
);
const addresses = fc
  .tuple(
    fc.record(
      { source: text.map((path) => `file:///${path}`), layers: fc.nat(maxLayers), entry: text },
      { requiredKeys: ['source', 'layers'] },
    ),
    fc.oneof(
      fc.constant({}),
      fc.record({ member: fc.integer({ min: 1 }) }),
      fc.record({ member: fc.integer({ min: 1 }), body: fc.constant(true) }),
      fc.record({ excerpt }),
      fc.record({ excerpt, formatted: fc.constant(true) }),
    ),
  )
  .map(([base, part]): Address => ({ ...base, ...part }));

function assertSurvives(address: Address, label: string): void {
  const { path, query } = encodeAddress(address, label, 'name');
  // `Uri.from` refuses any other path.
  assert.match(path, /^\/(?!\/)/);
  assert.deepEqual(decodeAddress(query, path), address);
}

/** Every address survives both forms. A damaged URI is refused, or is a legal address that survives too. */
export const address = target(
  fc.record({
    address: addresses,
    label: text,
    names,
    list: edits('&depth=1', '&member=', '&offset=1', '&layers=9', '&entry=', '%', '-', 'e9'),
  }),
  ({ address, label, names, list }) => {
    const { source } = address;
    const entry = names.join('/');
    const root = encodeEntryAddress(source, label, '');
    const own = encodeEntryAddress(source, label, entry);
    // The Explorer adds to the path.
    for (const path of [own.path, [root.path, ...names].join('/')])
      assert.deepEqual(decodeAddress(own.query, path), { source, layers: 0, entry });
    assert.deepEqual(stored(root), root);
    assertSurvives(address, label || 'a');

    const { path, query } = encodeAddress(address, label, 'name');
    const found = decodeAddress(applyEdits(Buffer.from(query), list).toString(), path);
    if (!found) return 'refused';
    const { layers, member = 1, excerpt = { offset: 0, length: 0 } } = found;
    assert.ok(
      [layers, member - 1, excerpt.offset, excerpt.length].every((n) => Number.isSafeInteger(n) && n >= 0),
    );
    assert.ok(layers <= maxLayers && !(found.member && found.excerpt));
    assertSurvives(found, 'a');
    return 'taken';
  },
);
