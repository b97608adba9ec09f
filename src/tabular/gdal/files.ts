// Files of GDAL's private file system whose bytes stay on the server's disk.

import { ftruncateSync, readSync, writeSync } from 'node:fs';
import { dirname } from 'node:path/posix';
import type { FileNode, FileSystem } from './module.ts';
import type { Output, Place } from './task.ts';

const READ_ONLY = 0o444;
const BLOCK_BYTES = 32 * 1024;
const BUFFER_BYTES = 128 * 1024;

export class OutputTooLarge extends Error {}

/** GDAL reads in small pieces, mostly in order, so each file is read a block ahead. */
export function showInput(fileSystem: FileSystem, path: string, { fd, start, size }: Place): void {
  let block = Buffer.alloc(0);
  let blockStart = 0;
  fileSystem.mkdirTree(dirname(path));
  const node = fileSystem.create(path, READ_ONLY);
  node.usedBytes = size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_stream, heap, offset, length, position) {
      const wanted = Math.min(length, size - position);
      if (wanted <= 0) return 0;
      if (wanted >= BLOCK_BYTES) return readSync(fd, heap, offset, wanted, start + position);
      if (position < blockStart || position + wanted > blockStart + block.length) {
        block = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, size - position));
        block = block.subarray(0, readSync(fd, block, 0, block.length, start + position));
        blockStart = position;
      }
      const bytes = block.subarray(position - blockStart, position - blockStart + wanted);
      heap.set(bytes, offset);
      return bytes.length;
    },
  };
}

/** GDAL writes in small pieces. Those that follow one another are gathered before they go to the disk. */
export class OutputFile {
  readonly #output: Output;
  readonly #onWritten: (bytes: number) => void;
  readonly #buffer = Buffer.alloc(BUFFER_BYTES);
  #buffered = 0;
  #size = 0;

  constructor(output: Output, onWritten: (bytes: number) => void) {
    this.#output = output;
    this.#onWritten = onWritten;
  }

  /** GDAL insists on creating its output itself, so this waits for it to do so in `folder`. */
  expectIn(folder: FileNode): void {
    const { mknod } = folder.node_ops as Required<FileNode['node_ops']>;
    folder.node_ops = {
      ...folder.node_ops,
      mknod: (parent, name, mode, device) => {
        const node = mknod(parent, name, mode, device);
        if (name === this.#output.name) this.#attach(node);
        return node;
      },
    };
  }

  flush(): void {
    this.#writeAt(this.#size - this.#buffered, this.#buffer.subarray(0, this.#buffered));
    this.#buffered = 0;
    this.#onWritten(this.#size);
  }

  #attach(node: FileNode): void {
    const { fd } = this.#output;
    node.node_ops = {
      ...node.node_ops,
      setattr: (_node, { size }) => {
        if (size === undefined) return;
        this.flush();
        ftruncateSync(fd, size);
        this.#size = size;
        node.usedBytes = size;
      },
    };
    node.stream_ops = {
      ...node.stream_ops,
      read: (_stream, heap, offset, length, position) => {
        this.flush();
        return readSync(fd, heap, offset, length, position);
      },
      write: (_stream, heap, offset, length, position) => {
        this.#write(new Uint8Array(heap.buffer, offset, length), position);
        node.usedBytes = this.#size;
        return length;
      },
    };
  }

  #write(bytes: Uint8Array, position: number): void {
    const end = position + bytes.length;
    if (end > this.#output.mostBytes) throw new OutputTooLarge();
    if (position < this.#size && this.#output.isFollowed) return;
    if (position !== this.#size || this.#buffered + bytes.length > BUFFER_BYTES) this.flush();
    if (position === this.#size && bytes.length <= BUFFER_BYTES) {
      this.#buffer.set(bytes, this.#buffered);
      this.#buffered += bytes.length;
    } else {
      this.#writeAt(position, bytes);
    }
    this.#size = Math.max(this.#size, end);
  }

  #writeAt(position: number, bytes: Uint8Array): void {
    let written = 0;
    while (written < bytes.length) {
      written += writeSync(this.#output.fd, bytes, written, bytes.length - written, position + written);
    }
  }
}
