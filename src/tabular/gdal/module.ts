// GDAL as WebAssembly. The package's own wrapper mounts folders of the host, so its bare module is used instead.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { GDAL_MEMORY_BYTES } from './task.ts';

export interface FileNode {
  mode: number;
  usedBytes: number;
  node_ops: {
    mknod?(parent: FileNode, name: string, mode: number, device: number): FileNode;
    setattr?(node: FileNode, attributes: { size?: number }): void;
  };
  stream_ops: Partial<Record<'read' | 'write', Transfer>>;
}

type Transfer = (stream: unknown, heap: Int8Array, offset: number, length: number, position: number) => number;

/** Emscripten's file system, which lives in memory and knows nothing of the host's. */
export interface FileSystem {
  mkdir(path: string): FileNode;
  mkdirTree(path: string): void;
  create(path: string, mode: number): FileNode;
  mount(type: unknown, options: object, path: string): FileNode;
  unmount(path: string): void;
}

type CFunction =
  | 'malloc'
  | 'free'
  | 'GDALAllRegister'
  | 'GDALOpenEx'
  | 'GDALClose'
  | 'GDALVectorInfo'
  | 'GDALVectorInfoOptionsNew'
  | 'GDALVectorInfoOptionsFree'
  | 'GDALVectorTranslate'
  | 'GDALVectorTranslateOptionsNew'
  | 'GDALVectorTranslateOptionsFree';

export interface GdalModule extends Record<`_${CFunction}`, (...pointers: number[]) => number> {
  FS: FileSystem;
  MEMFS: unknown;
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
}

interface Listeners {
  onMessage(line: string): void;
  onMemoryFull(): void;
}

type Imports = Record<string, Record<string, unknown>>;
interface Memory {
  buffer: ArrayBuffer;
  grow(pages: number): number;
}
/** Node's types leave this global out. */
declare const WebAssembly: {
  Memory: new () => Memory;
  instantiate(code: Uint8Array, imports: Imports): Promise<{ instance: { exports: Record<string, unknown> } }>;
};

const PAGE_BYTES = 2 ** 16;
const ENVIRONMENT = {
  PROJ_LIB: '/usr/share/proj',
  GDAL_DATA: '/usr/share/gdal',
  GDAL_NUM_THREADS: '0',
  // Otherwise GDAL falls silent after 1,000 warnings, and a later error would be missed.
  CPL_MAX_ERROR_REPORTS: '-1',
  OGR_SQLITE_JOURNAL: 'OFF',
};

const require = createRequire(import.meta.url);

function limitGrowth(memory: Memory, onFull: () => void): void {
  const grow = memory.grow.bind(memory);
  memory.grow = (pages) => {
    if (memory.buffer.byteLength + pages * PAGE_BYTES <= GDAL_MEMORY_BYTES) return grow(pages);
    onFull();
    throw new RangeError('GDAL has reached its memory limit');
  };
}

export async function loadGdal({ onMessage, onMemoryFull }: Listeners): Promise<GdalModule> {
  const pathOf = (name: string): string => require.resolve(`gdal3.js/dist/package/${name}`);
  const gdal: GdalModule = await require('gdal3.js/build/package/gdal3WebAssembly.js')({
    locateFile: pathOf,
    print: onMessage,
    printErr: onMessage,
    preRun: [({ ENV }: { ENV: object }) => Object.assign(ENV, ENVIRONMENT)],
    async instantiateWasm(imports: Imports, receive: (instance: unknown) => void) {
      const { instance } = await WebAssembly.instantiate(readFileSync(pathOf('gdal3WebAssembly.wasm')), imports);
      const memory = Object.values(instance.exports).find((value) => value instanceof WebAssembly.Memory);
      limitGrowth(memory as Memory, onMemoryFull);
      receive(instance);
    },
  });
  gdal._GDALAllRegister();
  return gdal;
}

/** Copies arguments into GDAL's memory, and frees them together. */
export class Arguments {
  readonly #gdal: GdalModule;
  readonly #pointers: number[] = [];

  constructor(gdal: GdalModule) {
    this.#gdal = gdal;
  }

  text(text: string): number {
    return this.#copy(Buffer.from(`${text}\0`));
  }

  texts(texts: readonly string[]): number {
    return this.pointers(texts.map((text) => this.text(text)));
  }

  pointers(pointers: readonly number[]): number {
    return this.#copy(new Uint8Array(Uint32Array.from([...pointers, 0]).buffer));
  }

  free(): void {
    for (const pointer of this.#pointers) this.#gdal._free(pointer);
  }

  #copy(bytes: Uint8Array): number {
    const pointer = this.#gdal._malloc(bytes.length);
    this.#gdal.HEAPU8.set(bytes, pointer);
    this.#pointers.push(pointer);
    return pointer;
  }
}
