import type { Command } from 'commander';
import { type CommonOptions, commandOf } from './common.ts';
import { GRACE_MS, start, startWorkers, stopRequested } from './serve.ts';

export function addWorker(program: Command): void {
  commandOf(program, 'worker', 'run jobs, without serving')
    .option('-w, --workers <count>', 'how many jobs run at once (default: 2)')
    .action(async (options: CommonOptions) => {
      const stop = stopRequested();
      const runtime = await start(options);
      // The same settings may give the servers no workers of their own.
      runtime.settings.server.workers ||= 1;
      startWorkers(runtime);
      runtime.log.info({ workers: runtime.settings.server.workers }, 'working');
      await stop;
      await runtime.jobs.workers.stop(GRACE_MS);
      await runtime.close();
    });
}
