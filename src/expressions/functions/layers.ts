// Functions that read other layers. Features are taken in the order of the layer's key.

import { columnOf, exists, list, literal, select } from '../../database/sql.ts';
import { phrase } from '../../messages/phrase.ts';
import { compare } from '../comparisons.ts';
import type { Compilation } from '../compilation.ts';
import { asBoolean, asText } from '../conversions.ts';
import { NotCompiled, unsupportedTypes } from '../not-compiled.ts';
import type { Node } from '../parser.ts';
import { rowOf } from '../scope.ts';
import { computed, type Feature, isNumber, SQL_TYPES, type Value } from '../value.ts';
import { constantText, type Definition, type Definitions, unsupportedArgument } from './definition.ts';

/** The rows of another layer, as one subquery reads them. */
interface Reading {
  feature: Feature;
  from: string;
  where: string[];
  keys: string[];
}

function readLayer(reference: Value, name: string, compilation: Compilation): Reading {
  const layerName = constantText(reference, name);
  const layer = compilation.scope.layer?.(layerName);
  if (!layer) throw new NotCompiled(phrase('expressions.unknownLayer', { name: layerName }));
  if ('reason' in layer)
    throw new NotCompiled(phrase('expressions.unreadableLayer', { name: layerName, reason: layer.reason }));
  compilation.readsLayers = true;
  const alias = compilation.newAlias();
  return {
    feature: compilation.featureOf(rowOf(layer.table, alias)),
    from: `${layer.table.sql} ${alias}`,
    where: [],
    keys: layer.table.featureKeys.map((key) => columnOf(alias, key)),
  };
}

function filtered(reading: Reading, filter: Node | undefined, compilation: Compilation): Reading {
  if (!filter) return reading;
  const condition = compilation.onFeature(reading.feature, () =>
    computed('boolean', asBoolean(compilation.compile(filter), compilation)),
  );
  return { ...reading, where: [...reading.where, condition.sql] };
}

function valuesOf({ from, where, keys }: Reading, value: Value, orderBy = keys, limit?: number): string {
  return `(${select({ columns: { value: value.sql }, from, where, orderBy: list(orderBy), limit })})`;
}

function ordered(value: Value): string {
  return value.type === 'text' ? `${value.sql} COLLATE "C"` : value.sql;
}

/** QGIS counts a text that is NULL, but not a number that is. */
function summary(name: string, value: Value, column: string): Value {
  const isOrdered = isNumber(value) || ['text', 'date', 'datetime'].includes(value.type);
  if (value.isMixed || value.type === 'condition' || !isOrdered) throw unsupportedTypes('aggregate', value);
  if (name === 'count') return computed('integer', isNumber(value) ? `count(${column})` : 'count(*)');
  if (name === 'min' || name === 'max') {
    const type = value.type === 'date' ? 'datetime' : value.type;
    return computed(type, `${name}(${ordered({ ...value, sql: column })})::${SQL_TYPES[type]}`, { nullKind: 'either' });
  }
  if (name !== 'sum' && name !== 'mean') throw unsupportedArgument('aggregate', name);
  if (!isNumber(value)) throw unsupportedTypes('aggregate', value);
  return computed('real', name === 'sum' ? `coalesce(sum(${column}), 0)::float8` : `avg(${column})::float8`);
}

function arrayOfValues(reading: Reading, value: Value, orderBy?: string[], limit?: number): Value {
  if (value.isMixed || value.type === 'array' || value.type === 'feature') throw unsupportedTypes('aggregate', value);
  return computed('array', `ARRAY${valuesOf(reading, value, orderBy, limit)}`, {
    elementType: value.type,
    srid: value.srid,
  });
}

const aggregate: Definition = {
  parameters: ['layer', 'aggregate', 'expression', 'filter?', 'concatenator?', 'order_by?'],
  compileNodes: (compilation, layer, aggregate, expression, filter?: Node, concatenator?: Node, order?: Node) => {
    const constant = (node: Node): string => constantText(compilation.compile(node), 'aggregate');
    const name = constant(aggregate).trim().toLowerCase();
    const reading = filtered(readLayer(compilation.compile(layer), 'aggregate', compilation), filter, compilation);
    const onEach = (node: Node): Value => compilation.onFeature(reading.feature, () => compilation.compile(node));
    const value = onEach(expression);
    const orderBy = order ? [ordered(onEach(order)), ...reading.keys] : reading.keys;
    if (name === 'array_agg') return arrayOfValues(reading, value, orderBy);
    if (name === 'concatenate') {
      if (value.type !== 'text') throw unsupportedTypes('aggregate', value);
      const separator = literal(concatenator ? constant(concatenator) : '');
      const texts = arrayOfValues(reading, computed('text', asText(value, compilation)), orderBy).sql;
      const joined = (items: string): string =>
        `CASE WHEN cardinality(${items}) > 0 THEN array_to_string(${items}, ${separator}, '') END`;
      return computed('text', compilation.sharing([texts], joined), { nullKind: 'either' });
    }
    const alias = compilation.newAlias();
    const result = summary(name, value, `${alias}.value`);
    const sql = `(SELECT ${result.sql} FROM ${valuesOf(reading, value, [])} ${alias})`;
    return { ...result, sql: result.type === 'text' ? `(${sql} COLLATE "default")` : sql };
  },
};

/** Unlike the other functions, these bring the feature into the other layer's CRS. */
function overlay(name: string, sqlName: string): Definition {
  return {
    parameters: ['layer', 'expression?', 'filter?', 'limit?'],
    compileNodes: (compilation, layer, expression?: Node, filter?: Node, limit?: Node) => {
      const all = filtered(readLayer(compilation.compile(layer), name, compilation), filter, compilation);
      const other = all.feature.geometry();
      const own = compilation.feature.geometry();
      const shape = own.srid === other.srid ? own.sql : `ST_Transform(${own.sql}, ${other.srid})`;
      const reading = { ...all, where: [...all.where, `${sqlName}(${shape}, ${other.sql})`] };
      if (!expression) return computed('boolean', exists(reading));
      const most = limit ? Number(constantText(compilation.compile(limit), name)) : -1;
      if (!Number.isInteger(most) || most === 0) throw unsupportedArgument(name, String(most));
      const value = compilation.onFeature(reading.feature, () => compilation.compile(expression));
      return arrayOfValues(reading, value, reading.keys, most > 0 ? most : undefined);
    },
  };
}

export const LAYER_FUNCTIONS: Definitions = {
  aggregate,
  overlay_intersects: overlay('overlay_intersects', 'ST_Intersects'),
  overlay_within: overlay('overlay_within', 'ST_Within'),
  overlay_contains: overlay('overlay_contains', 'ST_Contains'),
  get_feature: {
    parameters: ['layer', 'attribute', 'value'],
    compile: (compilation, layer, attribute, wanted) => {
      const all = readLayer(layer, 'get_feature', compilation);
      const field = all.feature.attribute(constantText(attribute, 'get_feature'));
      const reading = { ...all, where: [...all.where, compare('=', field, wanted, compilation)] };
      const ofFirst = (value: Value): Value => ({
        ...value,
        sql: valuesOf(reading, value, reading.keys, 1),
        column: undefined,
        nullKind: 'either',
      });
      const feature: Feature = {
        attribute: (name) => ofFirst(all.feature.attribute(name)),
        geometry: () => ofFirst(all.feature.geometry()),
      };
      return computed('feature', `nullif(${exists(reading)}, false)`, { feature });
    },
  },
};
