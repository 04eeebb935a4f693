// Made-up tables for the samples and the benchmark. The same size always gives the same bytes.
const CITIES = ['Lisbon', 'Oslo', 'Graz', 'Zürich', 'Kraków', 'Lyon', 'Cork', 'Turku', '"Washington, D.C."'];
const STATES = ['delivered', 'delivered', 'delivered', 'delivered', 'shipped', 'shipped', 'paid', 'returned'];
const NOTES = ['gift wrap', 'leave at the door', '"Call first,\nthe bell is broken"', '"the ""blue"" one"'];
const ACTIONS = ['view', 'view', 'view', 'search', 'add_to_cart', 'checkout'];
const START = Date.UTC(2025, 0, 1);

/** CSV with a header. Some fields are quoted, and some of those have a line break. */
export function orderRows(size) {
  return batches(size, 'order,placed,customer,city,state,items,total,note\n', (number, below) => {
    const placed = new Date(START + number * 2000).toISOString().slice(0, 19).replace('T', ' ');
    const items = 1 + below(6);
    const total = ((items * (300 + below(9000))) / 100).toFixed(2);
    const [city, state] = [CITIES[below(CITIES.length)], STATES[below(STATES.length)]];
    const note = NOTES[below(24)] ?? '';
    return `${1_000_000 + number},${placed},c-${below(200_000)},${city},${state},${items},${total},${note}\n`;
  });
}

/** JSON Lines with 64-bit ids and nested values. */
export function eventLines(size) {
  return batches(size, '', (number, below) => {
    const action = ACTIONS[below(ACTIONS.length)];
    const rest = {
      action,
      user: { name: `c-${below(200_000)}`, plan: below(5) === 0 ? 'plus' : 'free' },
      milliseconds: below(900),
      skus: action === 'checkout' ? [below(5000), below(5000)] : undefined,
    };
    return `{"id":${2n ** 62n + BigInt(number)},${JSON.stringify(rest).slice(1)}\n`;
  });
}

/** VCF under 3,000 lines of comments. */
export function variantLines(size) {
  const contigs = Array.from({ length: 2999 }, (_, at) => `##contig=<ID=chr${at + 1},length=90000000>\n`);
  const names = '#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT S1 S2\n'.replaceAll(' ', '\t');
  return batches(size, `##fileformat=VCFv4.2\n${contigs.join('')}${names}`, (number, below) => {
    const [base, quality] = [below(4), below(99)];
    const call = () => ['0/0', '0/1', '1/1'][below(3)];
    const change = `${'ACGT'[base]}\t${'ACGTACG'[base + 1 + below(3)]}`;
    const verdict = `${quality}\t${quality < 20 ? 'LowQual' : 'PASS'}`;
    return `chr1\t${number * 400 + below(400)}\t.\t${change}\t${verdict}\tDP=${below(80)}\tGT\t${call()}\t${call()}\n`;
  });
}

/** Yields whole rows until there are at least `size` bytes. `below(n)` draws a whole number under n. */
function* batches(size, header, rowOf) {
  let state = 1;
  const below = (limit) => Math.floor(((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * limit);
  yield Buffer.from(header);
  for (let written = 0, number = 1; written < size;) {
    const batch = Buffer.from(Array.from({ length: 1000 }, () => rowOf(number++, below)).join(''));
    written += batch.length;
    yield batch;
  }
}
