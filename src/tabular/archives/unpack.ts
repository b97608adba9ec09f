import { abortFailure, Failure } from '../../common/failure.ts';
import { phrase } from '../../messages/phrase.ts';
import { pastLimit, type ReadOptions, unreadable } from '../table.ts';
import { Upload } from '../upload.ts';

const DEEPEST = 3;

export function damagedArchive(cause: unknown): Failure {
  return cause instanceof Failure ? cause : unreadable(phrase('archive.damaged'), cause);
}

/** The options for what an archive holds. Archives within archives share one limit on what is unpacked. */
export function optionsInside(options: ReadOptions): ReadOptions & Required<Pick<ReadOptions, 'unpacking'>> {
  const { depth = 0, total = { bytes: 0 } } = options.unpacking ?? {};
  if (depth >= DEEPEST) throw unreadable(phrase('archive.tooDeep'));
  return { ...options, unpacking: { depth: depth + 1, total } };
}

export function checkRoom(bytes: number, { limits, unpacking }: ReadOptions): void {
  if ((unpacking?.total.bytes ?? 0) + bytes <= limits.unpacked_bytes) return;
  throw pastLimit(phrase('archive.tooLarge'), limits, 'unpacked_bytes');
}

/** Keeps unpacked bytes in a temporary file, which is closed with the archive. */
export async function unpack(
  archive: Upload,
  name: string,
  bytes: AsyncIterable<Buffer>,
  options: ReturnType<typeof optionsInside>,
): Promise<Upload> {
  const { limits, signal, unpacking } = options;
  async function* counted(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of bytes) {
        if (signal?.aborted) throw abortFailure(signal);
        checkRoom(chunk.length, options);
        unpacking.total.bytes += chunk.length;
        yield chunk;
      }
    } catch (error) {
      throw damagedArchive(error);
    }
  }
  const unpacked = await Upload.spool(name, counted(), { ...limits, file_bytes: limits.unpacked_bytes });
  archive.adopt(unpacked);
  return unpacked;
}
