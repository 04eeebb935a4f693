/** The methods that a 7z's coders may have, by their ids, and what decodes each. */
import { branchFilter, type Processor } from '../../codecs/filters/branches';
import { deltaFilter } from '../../codecs/filters/delta';
import type { Filter } from '../../codecs/filters/filter';
import type { DecoderSetup } from '../../core/decode/member-decoder';
import type { Decoder } from '../../core/decode/step';
import { Bzip2Decoder } from '../bzip2/decoder';
import { Lz4Decoder } from '../lz4/decoder';
import { RawLzmaDecoder } from '../lzma/decoder';
import { parseProperties } from '../lzma/header';
import { dictionarySizeOf } from '../lzma/lzma2';
import { RawDeflateDecoder } from '../zlib/decoder';
import { ZstdDecoder } from '../zstd/decoder';
import type { Block, Coder } from './blocks';

export interface Method {
  name: string;
  /** A method has one of these, or else is not read. The others, `stored`, `aes` and `bcj2`, are known by name. */
  decoder?: (setup: DecoderSetup, coder: Coder) => Decoder;
  filter?: (properties: Buffer) => Filter;
  /** The sizes that its properties may have. By default any. */
  propertySizes?: number[];
}

const branches = (name: string, processor: Processor): Method => ({
  name,
  filter: (properties) => branchFilter(processor, properties.length && properties.readUInt32LE()),
  propertySizes: [0, 4],
});

const methods: Partial<Record<string, Method>> = {
  '00': { name: 'stored' },
  '03': { name: 'delta', filter: ([distance]) => deltaFilter(distance + 1), propertySizes: [1] },
  '04': branches('bcj', 'x86'),
  '0a': branches('arm64', 'ARM64'),
  '0b': { name: 'riscv' },
  '21': {
    name: 'lzma2',
    decoder: (setup, { properties, size }) =>
      new RawLzmaDecoder(setup, {
        dictionarySize: dictionarySizeOf(properties[0]) ?? Infinity,
        contentSize: size,
      }),
    propertySizes: [1],
  },
  '030101': {
    name: 'lzma',
    decoder: (setup, { properties, size }) => new RawLzmaDecoder(setup, parseProperties(properties, size)),
    propertySizes: [5],
  },
  '03030103': branches('bcj', 'x86'),
  '0303011b': { name: 'bcj2' },
  '03030205': branches('ppc', 'PowerPC'),
  '03030401': { name: 'ia64' },
  '03030501': branches('arm', 'ARM'),
  '03030701': branches('armt', 'ARM-Thumb'),
  '03030805': branches('sparc', 'SPARC'),
  '030401': { name: 'PPMd' },
  '040108': { name: 'deflate', decoder: (setup) => new RawDeflateDecoder(setup) },
  '040109': { name: 'deflate64' },
  '040202': { name: 'bzip2', decoder: (setup) => new Bzip2Decoder(setup) },
  '04f71101': { name: 'zstd', decoder: (setup) => new ZstdDecoder(setup) },
  '04f71102': { name: 'brotli' },
  '04f71104': { name: 'lz4', decoder: (setup) => new Lz4Decoder(setup) },
  '06f10701': { name: 'aes' },
};

export function methodOfCoder({ method }: Coder): Method {
  return methods[method] ?? { name: `method ${method}` };
}

export function isEncrypted({ coders }: Block): boolean {
  return coders.some((coder) => methodOfCoder(coder).name === 'aes');
}

/** Names the methods that a block's content went through, in that order: `bcj+lzma2`. */
export function methodOf({ last }: Block): string {
  const names: string[] = [];
  for (
    let coder: Coder['inputs'][0] | undefined = last;
    coder && 'method' in coder;
    coder = coder.inputs.at(0)
  )
    names.push(methodOfCoder(coder).name);
  return names.filter((name) => name !== 'aes' && name !== 'stored').join('+') || 'stored';
}
