import { chmodSync, mkdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../common/failure.ts';
import type { Logger } from '../../common/log.ts';
import { type PoolUsage, type QueryResult, SqlError, type SqlValue } from '../database.ts';
import { type Driver, RESET_SESSION, type Session, unavailable } from '../driver.ts';
import { parserFor } from '../types.ts';
import { Host } from './host.ts';
import { tryLock } from './lock.ts';
import type { Lease, Statement } from './messages.ts';
import { borrow, share, socketAddress } from './socket.ts';

const { prepareValue } = createRequire(import.meta.url)('pg/lib/utils') as { prepareValue(value: unknown): string };

const COPY_BYTES = 4 * 2 ** 20;
const HOLDER_WAIT_MS = 10 * 60_000;
/** Long enough for the child of a killed holder to notice and end. */
const ORPHAN_WAIT_MS = 500;

function asText(value: SqlValue): string | null {
  return value instanceof Uint8Array ? `\\x${Buffer.from(value).toString('hex')}` : prepareValue(value);
}

function sessionOn(lease: Lease, onRelease: () => void): Session {
  async function run<Row>(statement: Statement): Promise<QueryResult<Row>> {
    const outcome = await lease.run(statement);
    if (outcome.kind === 'error') throw new SqlError(outcome.message, outcome);
    if (outcome.kind === 'failure') throw new Failure(outcome.code, outcome.detail, { cause: outcome.cause });
    const fields = outcome.fields.map(({ name, oid }) => ({ name, parse: parserFor(oid) }));
    const rows = outcome.rows.map((cells) =>
      Object.fromEntries(
        fields.map(({ name, parse }, at) => [name, cells[at] === null ? null : parse(cells[at] as string)]),
      ),
    );
    return { rows: rows as Row[], rowCount: outcome.rowCount };
  }
  async function script(sql: string): Promise<void> {
    await run({ kind: 'script', sql });
  }
  return {
    script,
    query: (sql, values) => run({ kind: 'query', sql, values: values.map(asText) }),
    async copyIn(target, chunks) {
      let parts: Buffer[] = [];
      let size = 0;
      const flush = async (): Promise<void> => {
        await run({ kind: 'copy', target, data: Buffer.concat(parts) });
        parts = [];
        size = 0;
      };
      for await (const chunk of chunks) {
        parts.push(Buffer.from(chunk));
        size += chunk.length;
        if (size >= COPY_BYTES) await flush();
      }
      await flush();
    },
    interrupt: lease.interrupt,
    reset: () => script(RESET_SESSION),
    release() {
      onRelease();
      lease.release();
    },
  };
}

/** Opens the data folder, or goes through the process that has it open. */
export class EmbeddedDriver implements Driver {
  readonly kind = 'embedded';
  readonly label = 'embedded';
  readonly #folder: string;
  readonly #log: Logger;
  readonly #usage: PoolUsage = { busy: 0, waiting: 0 };
  #address?: string;
  #held?: Promise<{ host: Host; stopSharing: () => Promise<void> }>;
  #closed = false;

  constructor(dataDir: string, log: Logger) {
    this.#folder = join(dataDir, 'database');
    this.#log = log;
  }

  async acquire({ signal }: { signal?: AbortSignal }): Promise<Session> {
    this.#usage.waiting++;
    const lease = await this.#lease(signal).finally(() => this.#usage.waiting--);
    this.#usage.busy++;
    return sessionOn(lease, () => this.#usage.busy--);
  }

  usage(): PoolUsage {
    return { ...this.#usage };
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    if (!this.#held) return;
    const { host, stopSharing } = await this.#held;
    await stopSharing();
    await host.close();
    rmSync(join(this.#folder, 'lock'), { force: true });
  }

  async #lease(signal?: AbortSignal): Promise<Lease> {
    if (!this.#address) {
      mkdirSync(this.#folder, { recursive: true });
      chmodSync(this.#folder, 0o700);
      this.#address = socketAddress(this.#folder);
    }
    const until = Date.now() + HOLDER_WAIT_MS;
    while (Date.now() < until) {
      if (this.#closed) throw unavailable('the embedded database is closed');
      if (!this.#held) {
        const lock = tryLock(join(this.#folder, 'lock'));
        if (lock !== 'held') this.#held = this.#hold(this.#address, lock === 'recovered');
      }
      if (this.#held) return (await this.#held).host.lease(signal);
      const lease = await borrow(this.#address, signal);
      if (lease) return lease;
      await sleep(100, null, { signal });
    }
    throw unavailable(`another process holds ${this.#folder} and does not answer`);
  }

  async #hold(address: string, afterCrash: boolean) {
    if (afterCrash) await sleep(ORPHAN_WAIT_MS);
    const host = new Host(join(this.#folder, 'data'), this.#log);
    return { host, stopSharing: await share(host, address) };
  }
}
