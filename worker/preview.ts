import { hex } from '../src/text/display';
import { detectText, loadCodec, textSampleSize } from '../src/text/encoding';
import { LineSplitter } from '../src/text/lines';
import type { Preview } from './protocol';

const bytesPerRow = 16;
const maxDumpSize = 8 * 1024;

export function toPreview(sample: Buffer): Preview {
  const form = detectText(sample);
  if (form.binary) {
    return {
      text: hexDump(sample.subarray(0, maxDumpSize)),
      binary: true,
      complete: sample.length <= maxDumpSize,
    };
  }
  const splitter = new LineSplitter(loadCodec(form.encoding), form.lineEnd, true, 1);
  const lines = [...splitter.push(sample.subarray(form.bomSize)), ...splitter.finish()];
  return {
    text: lines.map(({ text }) => text).join('\n'),
    binary: false,
    complete: sample.length < textSampleSize,
  };
}

function hexDump(bytes: Buffer): string {
  const rows: string[] = [];
  for (let offset = 0; offset < bytes.length; offset += bytesPerRow) {
    const row = bytes.subarray(offset, offset + bytesPerRow);
    const digits = Array.from(row, (byte) => hex(byte, 2)).join(' ');
    const ascii = row.toString('latin1').replace(/[^ -~]/g, '.');
    rows.push(`${hex(offset)}  ${digits.padEnd(bytesPerRow * 3)} ${ascii}`);
  }
  return rows.join('\n');
}
