/** Node's checks and decoders for text in bytes. */
export { isAscii, isUtf8 } from 'node:buffer';
export { StringDecoder } from 'node:string_decoder';
