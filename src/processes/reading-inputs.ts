// The reading settings that a process takes as inputs: those by which a client answers a question about its file.

import { fileOptionsOf } from '../actions/file-options.ts';
import { phrase } from '../messages/phrase.ts';
import type { Action, FileOptions } from '../projects/action.ts';
import { type Parameter, parameter } from './process.ts';

const TYPES = { source_layer: 'string', source_srid: 'integer', sheet: 'string', encoding: 'string' } as const;

type Name = keyof typeof TYPES;

/** An action's own input of the same name keeps its meaning. */
function freeNames(actions: readonly Action[]): Name[] {
  return (Object.keys(TYPES) as Name[]).filter((name) => !actions.some(({ inputs }) => Object.hasOwn(inputs, name)));
}

export function readingParameters(actions: readonly Action[]): Record<string, Parameter> {
  if (actions.every(({ type }) => type === 'sql')) return {};
  const described = (name: Name): Parameter =>
    parameter('literal', phrase(`control.${name}`), { schema: { type: TYPES[name] }, minOccurs: 0 });
  return Object.fromEntries(freeNames(actions).map((name) => [name, described(name)]));
}

export function splitReadingInputs(
  inputs: Record<string, unknown>,
  actions: readonly Action[],
): { fileOptions?: FileOptions; options: Record<string, unknown> } {
  const names: string[] = freeNames(actions);
  const entries = Object.entries(inputs);
  return {
    fileOptions: fileOptionsOf(Object.fromEntries(entries.filter(([name]) => names.includes(name)))),
    options: Object.fromEntries(entries.filter(([name]) => !names.includes(name))),
  };
}
