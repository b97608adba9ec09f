// Variables, and the features that an expression can name.

import { phrase } from '../../messages/phrase.ts';
import type { Compilation } from '../compilation.ts';
import { cannotConvert } from '../conversions.ts';
import { NotCompiled } from '../not-compiled.ts';
import { columnValue, computed, constantOf, type Feature, NULL, type Value } from '../value.ts';
import { constantText, type Definitions } from './definition.ts';

/** QField sets these from the device's position. A file has none. */
const POSITION_VARIABLES = /^(position|gnss)_/;

function featureValue(feature: Feature): Value {
  return computed('feature', 'true', { feature });
}

function featureIn(value: Value): Feature {
  if (!value.feature) throw cannotConvert(value, 'feature');
  return value.feature;
}

function formFeature(compilation: Compilation, name: string): Feature {
  const { formRow } = compilation.scope;
  if (!formRow) throw new NotCompiled(phrase('expressions.needsForm', { name }));
  return compilation.featureOf(formRow, compilation.formRowUse);
}

/** QGIS takes a feature's id from the layer's key only if that is one whole number. */
function featureId(compilation: Compilation): Value {
  const { key } = compilation.scope.row;
  const id = key === undefined || compilation.parent ? undefined : compilation.feature.attribute(key);
  if (id?.type !== 'integer') throw new NotCompiled(phrase('expressions.noFeatureId'));
  return id;
}

function builtInVariable(name: string, compilation: Compilation): Value | undefined {
  switch (name) {
    case 'geometry':
      return compilation.feature.geometry();
    case 'feature':
      return featureValue(compilation.feature);
    case 'id':
      return featureId(compilation);
    case 'parent':
      return compilation.parent && featureValue(compilation.parent);
    case 'current_geometry':
      return formFeature(compilation, `@${name}`).geometry();
    case 'current_feature':
      return featureValue(formFeature(compilation, `@${name}`));
    default:
      return POSITION_VARIABLES.test(name) ? NULL : undefined;
  }
}

/** QGIS gives NULL for an unknown variable. But it may be one that the editor's computer has, so we refuse. */
function variable(name: string, compilation: Compilation): Value {
  const { variables = {} } = compilation.scope;
  const given = Object.hasOwn(variables, name) ? variables[name] : undefined;
  if (given !== undefined) {
    if (given === null || typeof given !== 'object') return constantOf(given);
    return { ...columnValue(given.sql, given.baseType), nullKind: undefined };
  }
  const value = builtInVariable(name, compilation);
  if (!value) throw new NotCompiled(phrase('expressions.unknownVariable', { name }));
  return value;
}

export const FEATURE_FUNCTIONS: Definitions = {
  var: { parameters: ['name'], compile: (compilation, name) => variable(constantText(name, 'var'), compilation) },
  $id: { parameters: [], compile: featureId },
  $geometry: { parameters: [], compile: (compilation) => compilation.feature.geometry() },
  $currentfeature: { parameters: [], compile: (compilation) => featureValue(compilation.feature) },
  geometry: { parameters: ['feature'], compile: (_, feature) => featureIn(feature).geometry() },
  attribute: {
    parameters: ['feature', 'attribute_name?'],
    compile: (compilation, first, second?: Value) => {
      const feature = second ? featureIn(first) : compilation.feature;
      return feature.attribute(constantText(second ?? first, 'attribute'));
    },
  },
  current_value: {
    parameters: ['field_name'],
    compile: (compilation, name) =>
      formFeature(compilation, 'current_value').attribute(constantText(name, 'current_value')),
  },
};
