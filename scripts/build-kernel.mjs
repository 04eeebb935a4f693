// Compiles the kernels into modules that hold their binaries as text, so that no .wasm file is read at run time.
import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

// A page is 64 KiB. The counts follow each kernel's layout.ts, with its slack.
const kernels = [
  ['src/codecs/deflate/kernel/main.ts', 'dist/kernel.js', ['--initialMemory', '11', '--maximumMemory', '11']],
  ['src/codecs/deflate/kernel/guess-main.ts', 'dist/lazy/deflate-guess-kernel.js', ['--initialMemory', '34']],
  ['src/codecs/zstd/kernel/main.ts', 'dist/lazy/zstd-kernel.js', ['--initialMemory', '7']],
  ['src/codecs/lzma/kernel/main.ts', 'dist/lazy/lzma-kernel.js', ['--initialMemory', '3']],
  ['src/codecs/bzip2/kernel/main.ts', 'dist/lazy/bzip2-kernel.js', ['--initialMemory', '113']],
  ['src/codecs/lz4/kernel/main.ts', 'dist/lazy/lz4-kernel.js', ['--initialMemory', '1']],
  ['src/codecs/lzw/kernel/main.ts', 'dist/lazy/lzw-kernel.js', ['--initialMemory', '18']],
];

export async function buildKernels() {
  mkdirSync('dist/lazy', { recursive: true });
  for (const [source, target, memory] of kernels) {
    let binary;
    const { error, stderr } = await asc.main(
      [
        source,
        ...['--outFile', 'kernel.wasm', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='],
        ...['--optimizeLevel', '3', '--noAssert', ...memory],
      ],
      { writeFile: (_name, contents) => void (binary = contents) },
    );
    if (error) throw new Error(`${source} did not compile:\n${stderr}`);
    writeFileSync(target, `exports.base64 = '${Buffer.from(binary).toString('base64')}';\n`);
  }
}
