// GDAL runs here, off the server's thread, so that it blocks nobody and can be stopped at any point.
// It has no network and no file of the host: only the files of the task in hand.

import { posix } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { OutputFile, OutputTooLarge, showInput } from './files.ts';
import { Arguments, loadGdal } from './module.ts';
import type { Answer, Task, Trouble } from './task.ts';

const ROOT = '/task';
const PROJ_DATABASE = { driver: 'SQLite', path: '/usr/share/proj/proj.db' };
const OPEN_VECTOR = 0x04;
const OPEN_VERBOSE = 0x40;
/** Warnings by which GDAL says that it has changed or left out a value. */
const LOSS =
  /^Warning.*(invalid content|invalid value|incompletely|overflow|limit of \d+|unsupported|too many|corrupt)/i;

const post = (answer: Answer): void => parentPort?.postMessage(answer);

/** The server ends this thread on the first failure, so it need not wait for GDAL to give up. */
function fail(trouble: Trouble, message: string): void {
  post({ kind: 'failed', trouble, message: message.replaceAll(`${ROOT}/in/`, '') });
}

const gdal = await loadGdal({
  onMessage(line) {
    if (line.startsWith('ERROR') || LOSS.test(line)) fail('error', line.replace(/^\w+ \d+: /, ''));
  },
  onMemoryFull: () => fail('memory', 'out of memory'),
});

interface Source {
  /** Within GDAL's file system. A relative one lies among the task's files. */
  path: string;
  driver: string;
  openOptions?: string[];
}

function withDataset<T>(c: Arguments, { path, driver, openOptions = [] }: Source, work: (handle: number) => T): T {
  const fullPath = posix.resolve(`${ROOT}/in`, path);
  const flags = OPEN_VECTOR | OPEN_VERBOSE;
  const handle = gdal._GDALOpenEx(c.text(fullPath), flags, c.texts([driver]), c.texts(openOptions), 0);
  if (!handle) throw new Error('it cannot be opened');
  const result = work(handle);
  gdal._GDALClose(handle);
  return result;
}

function describe(c: Arguments, handle: number, args: string[]): string {
  const options = gdal._GDALVectorInfoOptionsNew(c.texts(['-json', '-noextent', '-nomd', ...args]), 0);
  const answer = gdal._GDALVectorInfo(handle, options);
  gdal._GDALVectorInfoOptionsFree(options);
  if (!answer) throw new Error('it cannot be described');
  const text = Buffer.from(gdal.HEAPU8.subarray(answer, gdal.HEAPU8.indexOf(0, answer))).toString('latin1');
  gdal._free(answer);
  return text;
}

function convert(c: Arguments, handle: number, path: string, args: string[]): void {
  const options = gdal._GDALVectorTranslateOptionsNew(c.texts(args), 0);
  const converted =
    options && gdal._GDALVectorTranslate(c.text(`${ROOT}/${path}`), 0, 1, c.pointers([handle]), options, 0);
  gdal._GDALVectorTranslateOptionsFree(options);
  if (!converted) throw new Error('it cannot be converted');
  gdal._GDALClose(converted);
}

function perform(c: Arguments, task: Task): string {
  if (task.kind === 'searchCrs') {
    return withDataset(c, PROJ_DATABASE, (handle) => describe(c, handle, ['-features', '-sql', task.sql]));
  }
  const { dataset, args } = task;
  for (const [path, place] of Object.entries(dataset.files)) showInput(gdal.FS, `${ROOT}/in/${path}`, place);
  switch (task.kind) {
    case 'describe':
      return withDataset(c, dataset, (handle) => describe(c, handle, args));
    case 'identify': {
      const copy = { driver: 'ESRI Shapefile', path: 'crs-only.shp' } as const;
      const empty = ['-f', copy.driver, '-limit', '0', '-select', '', '-nlt', 'POINT', ...args];
      withDataset(c, dataset, (handle) => convert(c, handle, `in/${copy.path}`, empty));
      return withDataset(c, copy, (handle) => describe(c, handle, []));
    }
    case 'convert': {
      const output = new OutputFile(task.output, (bytes) => post({ kind: 'written', bytes }));
      output.expectIn(gdal.FS.mkdir(`${ROOT}/out`));
      withDataset(c, dataset, (handle) => convert(c, handle, `out/${task.output.name}`, args));
      output.flush();
      return '';
    }
  }
}

function troubleOf(error: unknown): Trouble {
  if (error instanceof OutputTooLarge) return 'outputSize';
  return ['ENOSPC', 'EDQUOT', 'EFBIG'].includes((error as NodeJS.ErrnoException)?.code ?? '') ? 'storage' : 'error';
}

gdal.FS.mkdir(ROOT);
parentPort?.on('message', (task: Task) => {
  try {
    const c = new Arguments(gdal);
    // A file system of its own, so that no task sees the files of an earlier one.
    gdal.FS.mount(gdal.MEMFS, {}, ROOT);
    const text = perform(c, task);
    gdal.FS.unmount(ROOT);
    c.free();
    post({ kind: 'done', text });
  } catch (error) {
    fail(troubleOf(error), error instanceof Error ? error.message : 'GDAL stopped');
  }
});
