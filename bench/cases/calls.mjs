// Small pieces of work, whose cost is nearly all our own.
import { run } from '../bench.mjs';
import { clickRate, pgbenchRate } from '../clicks.mjs';
import { CLICK } from '../data.mjs';
import { inTurn, seconds, showRatio } from '../measure.mjs';
import { COMMAND } from '../server.mjs';

export function clicks(bench) {
  return bench.withServer(async (server) => {
    await bench.query(CLICK);
    await clickRate(server, 5);
    const { ours, peer } = await inTurn(
      bench.runs,
      async () => ({ peer: await pgbenchRate(bench.folder, bench.cluster.url, 8) }),
      async () => ({ ours: await clickRate(server, 8) }),
    );
    showRatio('A feature action / pgbench', ours, peer, 'at least 0.35', 'a second');
  });
}

export async function start(bench) {
  const { ours, peer } = await inTurn(
    bench.runs,
    async () => ({ peer: await seconds(() => run(process.execPath, ['--eval', '0'])) }),
    async () => ({ ours: await seconds(() => run(process.execPath, [COMMAND, '--version'])) }),
  );
  showRatio('qgs-actions --version / Node doing nothing', ours, peer, 'aim: 0.2 s');
}
