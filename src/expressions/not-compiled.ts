import { type Phrase, phrase } from '../messages/phrase.ts';
import type { Value } from './value.ts';

/** Stops a compilation. `compileExpression` turns it into its answer, so it never leaves this folder. */
export class NotCompiled extends Error {
  readonly reason: Phrase;

  constructor(reason: Phrase) {
    super(reason.key);
    this.reason = reason;
  }
}

export function typeName({ type, isMixed }: Value): Phrase {
  return { key: isMixed ? 'expressions.type.mixed' : `expressions.type.${type}` };
}

/** For an operator or function whose meaning on these types we cannot give in SQL. */
export function unsupportedTypes(name: string, ...values: Value[]): NotCompiled {
  return new NotCompiled(phrase('expressions.unsupportedTypes', { name, types: values.map(typeName) }));
}
