// Compiles the inflate kernel into a module that the bundles include, so that no file is loaded at run time.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** 64 KiB each: the layout in `src/deflate/kernel/layout.ts`, with its slack. */
const PAGES = '11';

export async function buildKernel() {
  let binary;
  const { error, stderr } = await asc.main(
    [
      'src/deflate/kernel/main.ts',
      ...['--outFile', 'kernel.wasm', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='],
      ...['--optimizeLevel', '3', '--noAssert', '--initialMemory', PAGES, '--maximumMemory', PAGES],
    ],
    { writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`The kernel did not compile:\n${stderr}`);
  writeFileSync('dist/kernel.js', `exports.base64 = '${Buffer.from(binary).toString('base64')}';\n`);
}
