import { z } from 'zod';
import { isObject } from '../../common/json.ts';
import type { GivenInput, GivenInputs } from '../../processes/inputs.ts';
import type { Parameter, ProcessDescription } from '../../processes/process.ts';

const uri = z.string().optional();

export const executeSchema = z.object({
  inputs: z.record(z.string(), z.unknown()).default({}),
  outputs: z.record(z.string(), z.object({ transmissionMode: z.enum(['value', 'reference']).optional() })).nullish(),
  response: z.enum(['raw', 'document']).optional(),
  subscriber: z.object({ successUri: uri, inProgressUri: uri, failedUri: uri }).nullish(),
});

function givenInput(parameter: Parameter | undefined, value: unknown): GivenInput {
  if (!isObject(value)) return { value };
  const text = (member: unknown): string | undefined => (typeof member === 'string' ? member : undefined);
  if (typeof value.href === 'string') return { href: value.href, method: text(value.method), body: text(value.body) };
  if ('value' in value) return { value: value.value, encoding: text(value.encoding) };
  // GeoJSON has a `bbox` too.
  return parameter?.kind === 'bbox' ? { bbox: value.bbox as number[], crs: text(value.crs) } : { value };
}

export function givenInputs(inputs: Record<string, unknown>, description: ProcessDescription): GivenInputs {
  const entries = Object.entries(inputs)
    .filter(([, value]) => value !== null)
    .map(([name, value]): [string, GivenInput[]] => {
      const parameter = description.inputs[name];
      const isSeveral = Array.isArray(value) && parameter?.schema?.type !== 'array';
      return [name, (isSeveral ? value : [value]).map((one) => givenInput(parameter, one))];
    });
  return new Map(entries);
}
