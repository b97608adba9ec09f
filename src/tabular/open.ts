import { phrase, sentences } from '../messages/phrase.ts';
import { FORMAT_TITLES, FORMATS } from './formats.ts';
import { Probe } from './probe.ts';
import { type OpenedFile, type ReadOptions, unreadable } from './table.ts';
import type { Upload } from './upload.ts';

export async function openTable(upload: Upload, options: ReadOptions): Promise<OpenedFile> {
  const probe = await Probe.of(upload, options.encoding);
  for (const format of Object.values(FORMATS)) {
    if (await format.recognises(probe)) return format.open(probe, options);
  }
  throw unreadable(sentences(await probe.unreadFormat(), phrase('files.saveAs', { formats: FORMAT_TITLES })));
}
