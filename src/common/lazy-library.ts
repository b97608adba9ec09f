import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** A CommonJS library that is loaded at its first use, for one that is slow to load and that most commands do without. */
export function lazyLibrary<Library>(name: string): () => Library {
  return () => require(name) as Library;
}
