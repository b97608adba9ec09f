import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/common/package-path.ts';

// Other people's files are not part of the project. The tests that need them find them beside the checkout.
const folder = process.env.QGS_ACTIONS_TEST_SHARED ?? packagePath('../shared');

export const hasSharedFiles = existsSync(join(folder, 'real'));

export const sharedPath = (...parts) => join(folder, ...parts);
