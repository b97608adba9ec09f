import { linkSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { errorCode } from '../../common/failure.ts';

/** Tells a process from a later one with the same id, where the system can. */
function startOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return undefined;
  }
}

function isAlive(holder: string): boolean {
  const [pid, start] = holder.split(' ');
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  return !start || (startOf(Number(pid)) ?? start) === start;
}

function holderOf(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** A link appears with its content in place, so nobody ever reads an empty lock. */
function claim(path: string): boolean {
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, `${process.pid} ${startOf(process.pid) ?? ''}`);
  try {
    linkSync(draft, path);
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  } finally {
    rmSync(draft);
  }
}

/** Takes the lock file, also from a holder that has died. */
export function tryLock(path: string): 'taken' | 'recovered' | 'held' {
  if (claim(path)) return 'taken';
  const holder = holderOf(path);
  if (holder === undefined || isAlive(holder)) return 'held';
  // Only one process at a time may remove a dead lock, or it could remove the other's new one.
  const recovery = `${path}.recovery`;
  if (tryLock(recovery) === 'held') return 'held';
  try {
    if (holderOf(path) === holder) rmSync(path);
    return claim(path) ? 'recovered' : 'held';
  } finally {
    rmSync(recovery);
  }
}
