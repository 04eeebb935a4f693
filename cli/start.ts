#!/usr/bin/env node
/** Starts the command. The build makes `main.ts` into a function of its own file, so that its compiled code can be kept. */
import { join } from 'node:path';
import { runWithCodeCache } from '../src/platform/cache/code-cache';

const main = runWithCodeCache(join(__dirname, 'cli-main.js')) as (load: NodeJS.Require) => void;
main(require);
