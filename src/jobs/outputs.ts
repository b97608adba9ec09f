import { createReadStream } from 'node:fs';
import { lstat, readdir } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { Failure } from '../common/failure.ts';
import { mediaTypeOf } from '../common/media-type.ts';
import { phrase } from '../messages/phrase.ts';
import type { Completion, Parameter, ProcessDescription } from '../processes/process.ts';
import { annexFor } from './annex.ts';
import { type FileContent, PART_BYTES, partsOf } from './files.ts';
import type { StoredOutput } from './job.ts';
import { storedResult } from './stored-result.ts';
import type { Ending } from './transitions.ts';

/** By their names. */
async function filesIn(folder: string): Promise<Map<string, FileContent>> {
  const files = new Map<string, FileContent>();
  for (const path of await readdir(folder, { recursive: true })) {
    const file = join(folder, path);
    if (path.startsWith('.') || !(await lstat(file)).isFile()) continue;
    const name = path.replaceAll(sep, '/');
    const parts = (): AsyncIterable<Buffer> => createReadStream(file, { highWaterMark: PART_BYTES });
    files.set(name, { name, mediaType: mediaTypeOf(name), parts });
  }
  return files;
}

/** What a job keeps of its process: the outputs, and the files left in its folder. */
export async function keptOutputs(
  description: ProcessDescription,
  completion: Completion,
  folder: string | undefined,
): Promise<Pick<Ending, 'outputs' | 'files' | 'annexes'>> {
  const files = folder ? await filesIn(folder) : new Map<string, FileContent>();
  const annexes: FileContent[] = [];
  const outputs: Record<string, StoredOutput> = {};
  for (const [name, output] of Object.entries(completion.outputs)) {
    const { title, mediaTypes = [] } = description.outputs[name] as Parameter;
    const keepAsJson = (bytes: Buffer, isWorded?: boolean): StoredOutput => {
      const file = `${name}.json`;
      const mediaType = mediaTypes[0] as string;
      files.set(file, { name: file, mediaType, parts: () => partsOf(bytes) });
      return { file, mediaType, title, isJson: true, isWorded };
    };
    if ('actionResult' in output) {
      outputs[name] = keepAsJson(storedResult(output.actionResult), true);
    } else if ('json' in output) {
      outputs[name] = keepAsJson(Buffer.from(output.json));
    } else if ('value' in output) {
      const annex = annexFor(`output:${name}`, output.value);
      if (annex) annexes.push(annex);
      outputs[name] = annex ? { annex: annex.name, title } : { ...output, title };
    } else if ('file' in output) {
      const content = files.get(output.file);
      if (!content) throw new Failure('process_failed', phrase('jobs.outputNotWritten', { name }));
      content.mediaType = output.mediaType;
      outputs[name] = { ...output, title };
    } else {
      outputs[name] = { ...output, title };
    }
  }
  return { outputs, annexes, files: [...files.values()] };
}
