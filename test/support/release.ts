import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../src/common/package-path.ts';
import { launch } from './processes.ts';

export const RELEASED_COMMIT = 'c677434';

async function run(program, args, cwd) {
  const { code, stdout, stderr } = await launch(program, args, { cwd }).ended;
  if (code !== 0) throw new Error(`"${program} ${args.join(' ')}" failed:\n${stdout}${stderr}`);
}

/** Builds a commit of this repository, once for each machine, and gives its folder. It needs the full history. */
export async function installRelease(commit) {
  const installed = join(tmpdir(), `qgs-actions-release-${commit}`);
  if (existsSync(installed)) return installed;
  const folder = mkdtempSync(`${installed}-`);
  try {
    await run('git', ['archive', '--output', join(folder, 'source.tar'), commit], packagePath('.'));
    await run('tar', ['-xf', 'source.tar'], folder);
    await run('npm', ['ci', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit'], folder);
    await run('npm', ['run', 'build'], folder);
    // Only a finished build gets the name that later runs look for.
    if (!existsSync(installed)) renameSync(folder, installed);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return installed;
}
