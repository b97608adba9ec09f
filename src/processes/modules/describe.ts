import { z } from 'zod';
import { type Parameter, type ProcessDescription, parameter, type ValueSchema } from '../process.ts';
import type { ProcessDefinition, ProcessProvider } from './definition.ts';

type Property = ValueSchema & {
  title?: string;
  description?: string;
  hidden?: boolean;
  mediaType?: string;
  items?: Property;
};

const MOST_OCCURRENCES = 1000;

function isLiteral({ type }: Property): boolean {
  return !!type && type !== 'object' && type !== 'array';
}

function kindOf(property: Property): Parameter['kind'] {
  if (property.mediaType) return 'file';
  return isLiteral(property) ? 'literal' : 'json';
}

function parameterOf(name: string, property: Property, isRequired: boolean, isInput: boolean): Parameter {
  const repeats = isInput && property.type === 'array' && !!property.items && isLiteral(property.items);
  const single = repeats ? (property.items as Property) : property;
  const { type, format, pattern, minimum, maximum, mediaType } = single;
  const isBounded = (bound?: number): boolean => Math.abs(bound ?? Infinity) < Number.MAX_SAFE_INTEGER;
  const schema = { type, format, pattern, enum: single.enum, default: single.default };
  const kind = kindOf(single);
  return parameter(kind, property.title ?? name, {
    description: property.description,
    schema: {
      ...schema,
      minimum: isBounded(minimum) ? minimum : undefined,
      maximum: isBounded(maximum) ? maximum : undefined,
    },
    mediaTypes: kind === 'literal' ? undefined : [mediaType ?? 'application/json'],
    minOccurs: isRequired ? 1 : 0,
    maxOccurs: repeats ? MOST_OCCURRENCES : 1,
  });
}

function parametersOf(object: z.ZodObject, io: 'input' | 'output'): Record<string, Parameter> {
  const { properties = {}, required = [] } = z.toJSONSchema(object, { io, unrepresentable: 'any' });
  const published = Object.entries(properties as Record<string, Property>).filter(([name, { hidden }]) => {
    if (hidden && io === 'input' && required.includes(name))
      throw new Error(`the hidden input "${name}" needs a default`);
    return !hidden;
  });
  return Object.fromEntries(
    published.map(([name, property]) => [name, parameterOf(name, property, required.includes(name), io === 'input')]),
  );
}

export function describeDefinition(
  provider: ProcessProvider,
  { id, title, description, inputs, outputs }: ProcessDefinition,
): ProcessDescription {
  if (![provider.id, id].every((name) => /^[\w-]+$/.test(name ?? '')))
    throw new Error(`"${provider.id}:${id}" may hold only letters, digits, _ and -`);
  return {
    id: `${provider.id}:${id}`,
    service: provider.id,
    title: title ?? id,
    description,
    inputs: parametersOf(inputs, 'input'),
    outputs: parametersOf(outputs, 'output'),
  };
}
