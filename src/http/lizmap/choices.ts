import { z } from 'zod';
import { fieldChoices } from '../../actions/choices.ts';
import { Failure } from '../../common/failure.ts';
import { parseOrFail } from '../../common/schema-issues.ts';
import type { Runtime } from '../../runtime/runtime.ts';
import { type App, whileWanted } from '../context.ts';
import { actionCallOf } from './call.ts';

const querySchema = z.object({
  field: z.string().min(1),
  search: z.string().max(200).optional(),
  limit: z.coerce.number().int().min(1).max(1000).default(50),
});

export function addChoicesRoute(app: App, runtime: Runtime): void {
  app.get('/index.php/action/choices', async (c) => {
    const call = actionCallOf(c.req.query());
    const { field, ...query } = parseOrFail(querySchema, c.req.query(), (why) => new Failure('invalid_request', why));
    const { choices, isComplete } = await whileWanted(runtime, c, (signal) =>
      fieldChoices(runtime, c.var.caller, call, field, { ...query, signal }),
    );
    return c.json({ choices, complete: isComplete });
  });
}
