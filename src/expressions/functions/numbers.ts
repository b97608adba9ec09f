import { list } from '../../database/sql.ts';
import type { Compilation } from '../compilation.ts';
import { asInteger, asReal } from '../conversions.ts';
import { computed, constantOf, NULL, type Value } from '../value.ts';
import type { Definition, Definitions } from './definition.ts';

function ofReal(parameter: string, sqlOf: (real: string) => string): Definition {
  return {
    parameters: [parameter],
    compile: (compilation, value) => computed('real', compilation.sharing([asReal(value, compilation)], sqlOf)),
  };
}

function extreme(sqlName: 'least' | 'greatest'): Definition {
  return {
    parameters: 'any',
    takesNull: true,
    compile: (compilation, ...values) => {
      const reals = [NULL, ...values].map((value) => asReal(value, compilation));
      return computed('real', `${sqlName}(${list(reals)})`, { nullKind: 'typed' });
    },
  };
}

/** A half goes away from zero. PostgreSQL's own `round` takes a float's half to the even number. */
function rounded(real: string, compilation: Compilation): string {
  return compilation.sharing([real], (x) => `sign(${x}) * floor(abs(${x}) + 0.5)`);
}

export const NUMBER_FUNCTIONS: Definitions = {
  to_int: {
    parameters: ['value'],
    compile: (compilation, value) => computed('integer', asInteger(value, compilation)),
  },
  to_real: ofReal('value', (x) => x),
  abs: ofReal('value', (x) => `abs(${x})`),
  floor: ofReal('value', (x) => `floor(${x})`),
  ceil: ofReal('value', (x) => `ceil(${x})`),
  exp: ofReal('value', (x) => `exp(${x})`),
  ln: ofReal('value', (x) => `ln(CASE WHEN ${x} > 0 THEN ${x} END)`),
  log10: ofReal('value', (x) => `log(CASE WHEN ${x} > 0 THEN ${x} END)`),
  sin: ofReal('angle', (x) => `sin(${x})`),
  cos: ofReal('angle', (x) => `cos(${x})`),
  tan: ofReal('angle', (x) => `tan(${x})`),
  radians: ofReal('degrees', (x) => `${x} * pi() / 180`),
  degrees: ofReal('radians', (x) => `180 * ${x} / pi()`),
  pi: { parameters: [], compile: () => constantOf(Math.PI) },
  min: extreme('least'),
  max: extreme('greatest'),
  sqrt: {
    parameters: ['value'],
    compile: (compilation, value) => {
      const root = compilation.sharing([asReal(value, compilation)], (x) => `sqrt(CASE WHEN ${x} >= 0 THEN ${x} END)`);
      return computed('real', compilation.required(root, value));
    },
  },
  round: {
    parameters: ['value', 'places?'],
    compile: (compilation, value, places?: Value) => {
      const real = asReal(value, compilation);
      if (!places || places.constant === 0) return computed('integer', `${rounded(real, compilation)}::int8`);
      const scale = `power(10::float8, ${asInteger(places, compilation)})`;
      return computed('real', `${rounded(`(${real} * ${scale})`, compilation)} / ${scale}`);
    },
  },
  clamp: {
    parameters: ['min', 'value', 'max'],
    compile: (compilation, min, value, max) => {
      const clamped = (low: string, x: string, high: string): string =>
        `CASE WHEN num_nulls(${low}, ${x}, ${high}) > 0 THEN NULL WHEN ${x} <= ${low} THEN ${low} ELSE least(${x}, ${high}) END`;
      const real = (operand: Value): string => asReal(operand, compilation);
      return computed('real', compilation.sharing([real(min), real(value), real(max)], clamped));
    },
  },
};
