import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Execution } from './process.ts';

/** Within an execution's folder, and not kept with the job. */
export const INPUTS_FOLDER = '.inputs';

/** Writes an input where a program can open it, under a name that the client has no say in. */
export async function writeInputFile(
  execution: Execution,
  extension: string,
  content: AsyncIterable<string | Buffer> | string[],
): Promise<string> {
  const folder = join(await execution.folder(), INPUTS_FOLDER);
  await mkdir(folder, { recursive: true });
  const path = join(folder, `input_${crypto.randomUUID().slice(0, 8)}.${extension}`);
  await pipeline(content, createWriteStream(path), { signal: execution.signal });
  return path;
}
