import { phrase } from '../../messages/phrase.ts';
import type { Compilation } from '../compilation.ts';
import { NotCompiled } from '../not-compiled.ts';
import type { Node } from '../parser.ts';
import type { Value } from '../value.ts';

/** QGIS's names, which `name:=value` uses. An optional one ends with `?`. */
type Parameters = readonly string[] | 'any';

/** Its SQL must be NULL for a NULL argument, unless it `takesNull`. */
export interface EagerDefinition {
  parameters: Parameters;
  takesNull?: boolean;
  compile(compilation: Compilation, ...values: Value[]): Value;
}

/** Decides itself which arguments are evaluated, and on which feature. */
export interface LazyDefinition {
  parameters: Parameters;
  compileNodes(compilation: Compilation, ...nodes: Node[]): Value;
}

export type Definition = EagerDefinition | LazyDefinition;

export type Definitions = Record<string, Definition>;

/** An argument of the function `name` that must be known while compiling. */
export function constantText({ constant }: Value, name: string): string {
  if (constant === undefined) throw new NotCompiled(phrase('expressions.needsConstant', { name }));
  return String(constant);
}

export function unsupportedArgument(name: string, value: string): NotCompiled {
  return new NotCompiled(phrase('expressions.unsupportedArgument', { name, value }));
}
