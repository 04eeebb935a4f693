export { decode, encode, encodingExists, getDecoder } from 'iconv-lite';
