/** Ways to wait: for the event loop's next turn, for some time, or for an event. */
export { EventEmitter, once } from 'node:events';
export { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
