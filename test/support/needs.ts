// What some suites need from the machine. Without it they say so and skip.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { inject } from 'vitest';
import { packagePath } from '../../src/common/package-path.ts';

export const postgresUrl = inject('postgresUrl');

// Other people's files are not part of the project. The tests that need them find them beside the checkout.
const sharedFolder = process.env.QGS_ACTIONS_TEST_SHARED ?? packagePath('../shared');

export const sharedPath = (...parts) => join(sharedFolder, ...parts);

function skipped(what) {
  process.stderr.write(`Skipping the tests that need ${what}.\n`);
  return false;
}

/** CI installs every program, so there a missing one is an error. */
export function available(isThere, what) {
  if (isThere) return true;
  if (process.env.CI) throw new Error(`${what} is missing, and CI may skip nothing.`);
  return skipped(what);
}

/** A clone may lack the folder, also in CI. Where it is, its tests run, and fail on any file that it lacks. */
export function hasSharedFiles() {
  return existsSync(sharedFolder) || skipped(`the reference files in ${sharedFolder}`);
}

export function program(...names) {
  const paths = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)));
  return paths.find((path) => existsSync(path));
}
