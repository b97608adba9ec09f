// What the draft routes take. The same schemas parse a request and describe it in the OpenAPI document.
import { z } from 'zod';
import { commaList } from '../common/text.ts';
import { ROW_CHANGES } from './review.ts';
import type { DraftDecision, Edit } from './shapes.ts';

const MOST_ROWS = 1000;

/** PostgreSQL's text holds neither a NUL nor half a character. */
const storable = z.string().regex(/^[^\0\p{Surrogate}]*$/u);
const line = z.int().positive();
const column = z.int().min(0);
const cell = storable.nullable();

const editSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('cell'), line, column, value: cell }),
  z.strictObject({ kind: z.literal('replace'), column, from: cell, to: cell }),
  z.strictObject({ kind: z.literal('leave_out'), line }),
  z.strictObject({ kind: z.literal('keep'), line }),
  z.strictObject({
    kind: z.literal('move'),
    line,
    longitude: z.number().min(-180).max(180),
    latitude: z.number().min(-90).max(90),
  }),
]) satisfies z.ZodType<Edit>;

export const patchSchema = z.strictObject({
  revision: z.int().optional().describe('Refuse the request if the draft has another revision'),
  undo: z.int().min(0).optional().describe('How many of the latest edits to take back'),
  settings: z.record(z.string(), z.unknown()).optional().describe('In place of all the reading settings'),
  options: z.record(z.string(), z.unknown()).optional().describe("In place of the values of the action's inputs"),
  edits: z.array(editSchema).optional().describe('Edits to add'),
});

export const decisionSchema = z.object({
  digest: z.string().optional().describe('Of the changes that were shown. Nothing is written if they are others now.'),
  partial: z
    .union([z.boolean(), z.stringbool()])
    .optional()
    .describe('Import the valid rows, and leave out the others'),
  comment: storable.trim().max(2000).optional().describe('What an approver tells the sender'),
}) satisfies z.ZodType<DraftDecision>;

const whole = z.string().transform(Number).pipe(z.int());

export const rowQuerySchema = z.object({
  change: z
    .string()
    .transform(commaList)
    .pipe(z.array(z.enum(ROW_CHANGES)))
    .optional(),
  check: whole.optional(),
  rule: z.string().optional(),
  problems: z.stringbool().optional(),
  offset: whole.pipe(z.int().min(0)).optional(),
  limit: whole.pipe(z.int().min(1).max(MOST_ROWS)).optional(),
  line: whole.optional(),
});
