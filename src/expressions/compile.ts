// The front door: a QGIS expression becomes SQL that gives what QGIS would, or the reason why it cannot.

import type { Phrase } from '../messages/phrase.ts';
import { Compilation } from './compilation.ts';
import { cannotConvert, convert } from './conversions.ts';
import { compileNode, refuseLongSql } from './nodes.ts';
import { NotCompiled } from './not-compiled.ts';
import { parseExpression } from './parser.ts';
import type { Scope } from './scope.ts';
import { computed, sqlTypeOf, typeOfColumn, type Value, type ValueType } from './value.ts';

export interface CompiledExpression {
  /** Needs no brackets around it. It is NULL where QGIS would stop with an error. */
  sql: string;
  /** True for the rows on which QGIS would stop. Absent when there can be none. */
  failsSql?: string;
  type: ValueType;
  /** What it reads of the row. */
  fields: string[];
  usesGeometry: boolean;
  /** What it reads of the scope's `formRow`. */
  formFields: string[];
  usesFormGeometry: boolean;
  /** It gives another result each time, as `now()` and `uuid()` do. */
  isVolatile: boolean;
  readsLayers: boolean;
}

export interface UncompiledExpression {
  /** A whole sentence. */
  reason: Phrase;
}

/**
 * What the result is turned into. A constraint or a filter wants `boolean`, and holds only where that is true.
 * For a column, the result has the type in which QGIS holds such a column, and may still need a cast.
 */
export type Wanted = 'boolean' | 'text' | 'real' | { baseType: string };

function asWanted(value: Value, wanted: Wanted, compilation: Compilation): Value {
  const target = typeof wanted === 'string' ? { type: wanted } : typeOfColumn(wanted.baseType);
  if (target.type !== 'array') return computed(target.type, convert(value, target.type, compilation));
  // An array's column also takes PostgreSQL's text for one, such as '{}'.
  if (value.type === 'text' || value.type === 'null') return value;
  if (value.type !== 'array') throw cannotConvert(value, 'array');
  return value.elementType === 'null' ? computed('array', `${value.sql}::${sqlTypeOf(target)}`, target) : value;
}

export function compileExpression(
  expression: string,
  scope: Scope,
  wanted?: Wanted,
): CompiledExpression | UncompiledExpression {
  const compilation = new Compilation(scope, compileNode);
  try {
    const result = compilation.contained(() => {
      const value = compilation.compile(parseExpression(expression));
      return wanted ? asWanted(value, wanted, compilation) : value;
    });
    return {
      sql: refuseLongSql(result).sql,
      failsSql: result.failsSql,
      type: result.type,
      fields: [...compilation.rowUse.fields],
      usesGeometry: compilation.rowUse.geometry,
      formFields: [...compilation.formRowUse.fields],
      usesFormGeometry: compilation.formRowUse.geometry,
      isVolatile: compilation.isVolatile,
      readsLayers: compilation.readsLayers,
    };
  } catch (error) {
    if (error instanceof NotCompiled) return { reason: error.reason };
    throw error;
  }
}

/** Why the expression cannot even be read, if so. */
export function syntaxErrorIn(expression: string): Phrase | undefined {
  try {
    parseExpression(expression);
    return undefined;
  } catch (error) {
    if (error instanceof NotCompiled) return error.reason;
    throw error;
  }
}

/**
 * Calls `load` for each layer that the expression names and `scope.layer` does not know yet. Compiling is
 * synchronous, and what follows a layer's name compiles only once that layer is known, so it is tried after each.
 */
export async function loadLayersOf(
  expression: string,
  scope: Scope,
  load: (reference: string) => Promise<void>,
): Promise<void> {
  const asked = new Set<string>();
  for (;;) {
    let unknown: string | undefined;
    const layer: Scope['layer'] = (reference) => {
      const found = scope.layer?.(reference);
      if (!found && !asked.has(reference)) unknown = reference;
      return found;
    };
    compileExpression(expression, { ...scope, layer });
    if (unknown === undefined) return;
    asked.add(unknown);
    await load(unknown);
  }
}
