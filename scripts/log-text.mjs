// Makes the log of an imaginary web shop, for samples and benchmarks. gzip shrinks it about seven times.

const CHUNK_SIZE = 1024 * 1024;
const START = Date.UTC(2025, 2, 10);

const PAGES = ['/', '/cart', '/checkout', '/account', '/healthz', '/static/app.js', '/static/site.css'];
const RESOURCES = ['/api/v2/products/', '/api/v2/products/', '/api/v2/orders/', '/api/v2/reviews/'];
const METHODS = ['GET', 'GET', 'GET', 'GET', 'GET', 'POST', 'POST', 'PUT'];
const NETWORKS = ['192.0.2.', '198.51.100.', '203.0.113.']; // Reserved for documentation by RFC 5737.
const AGENTS = [
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/134.0.0.0 Safari/537.36',
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_3 like Mac OS X) AppleWebKit/605.1.15 Mobile/15E148',
  'Mozilla/5.0 (X11; Linux x86_64; rv:136.0) Gecko/20100101 Firefox/136.0',
  'shop-android/5.12.0 okhttp/4.12.0',
  'curl/8.5.0',
];

/**
 * Yields exactly `size` bytes of ASCII in chunks of about 1 MiB. Each chunk ends with a line end; the last line
 * is cut to fit. The same options give the same bytes.
 * @param {number} size
 * @param {{ seed?: number, start?: number }} [options] `start` is the first line's time, in milliseconds since 1970.
 * @returns {Generator<Buffer>}
 */
export function* logText(size, { seed = 1, start = START } = {}) {
  const below = randomIntegers(seed);
  const nextTime = clock(start, below);
  for (let left = size; left > 0;) {
    let text = '';
    while (text.length < Math.min(left, CHUNK_SIZE)) text += `${nextTime()} ${event(below)}\n`;
    if (text.length > left) text = `${text.slice(0, left - 1)}\n`;
    left -= text.length;
    yield Buffer.from(text, 'latin1');
  }
}

/**
 * Yields a whole day of log, an hour at a time. The shop is busiest in the afternoon, and on the day with the index 2
 * its payments fail from 14:05 to 14:50.
 */
export function* busyDay(index) {
  const below = randomIntegers(index + 1);
  for (let hour = 0; hour < 24; hour++) {
    const pause = 40_000 - 33_000 * Math.sin((Math.PI * ((hour + 21) % 24)) / 24);
    let text = '';
    for (let time = hour * 3_600_000; time < (hour + 1) * 3_600_000; time += 1 + below(pause)) {
      const isOutage = index === 2 && time >= 845 * 60_000 && time < 890 * 60_000 && below(2) === 0;
      text += `${new Date(START + index * 86_400_000 + time).toISOString()} ${event(below, isOutage ? 99 : undefined)}\n`;
    }
    yield Buffer.from(text);
  }
}

function event(below, kind = below(100)) {
  if (kind < 76) return request(below, 'INFO ', kind < 68 ? 200 : 304);
  if (kind < 80) return request(below, 'WARN ', kind < 79 ? 404 : 429);
  if (kind < 90) return `DEBUG [cache] ${kind < 88 ? 'hit' : 'miss'} key=product:${below(5000)} ttl=300s`;
  if (kind < 96) return `INFO  [orders] order ${100_000 + below(900_000)} confirmed, items=${1 + below(6)}`;
  if (kind < 99) return `WARN  [db] slow query on table orders took ${500 + below(2500)} ms`;
  return (
    `ERROR [payments] charge for order ${100_000 + below(900_000)} failed: TimeoutError: no answer in 5000 ms\n` +
    '    at Gateway.charge (/srv/shop/payments/gateway.js:88:13)\n' +
    '    at async Checkout.submit (/srv/shop/orders/checkout.js:141:5)'
  );
}

function request(below, level, status) {
  const pick = (choices) => choices[below(choices.length)];
  // A few clients make most of the requests, and each keeps its browser.
  const client = below(1 + below(750));
  const address = NETWORKS[client % 3] + (1 + Math.floor(client / 3));
  const target = below(3) === 0 ? `GET ${pick(PAGES)}` : `${pick(METHODS)} ${pick(RESOURCES)}${below(5000)}`;
  const bytes = status === 200 ? 200 + below(1 + below(60_000)) : 0;
  const milliseconds = 1 + below(1 + below(400));
  const agent = AGENTS[client % AGENTS.length];
  const id = (0x1000000 + below(0xf000000)).toString(16);
  return `${level} [http] ${id} ${address} "${target} HTTP/1.1" ${status} ${bytes} ${milliseconds}ms "${agent}"`;
}

/** Formatting a date costs more than the rest of a line, so it is done once a second. */
function clock(start, below) {
  let time = start;
  let second;
  let prefix = '';
  return () => {
    time += below(40);
    if (second !== Math.floor(time / 1000)) {
      second = Math.floor(time / 1000);
      prefix = new Date(time).toISOString().slice(0, 20);
    }
    return `${prefix}${String(time % 1000).padStart(3, '0')}Z`;
  };
}

/** Marsaglia's xorshift32, as a function that gives an integer from 0 up to its argument. */
function randomIntegers(seed) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}
