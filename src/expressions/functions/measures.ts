// `area`, `length` and `perimeter` are planar. Those with a `$` follow the project's ellipsoid and units.

import { phrase } from '../../messages/phrase.ts';
import type { Compilation } from '../compilation.ts';
import { NotCompiled } from '../not-compiled.ts';
import { computed, type Value } from '../value.ts';
import type { Definition, Definitions } from './definition.ts';
import { geometrySql } from './geometry.ts';

interface Measure {
  sqlName: string;
  /** Of the geometries that have this measure. */
  dimension: 1 | 2;
  unit: 'distanceUnit' | 'areaUnit';
}

const AREA: Measure = { sqlName: 'ST_Area', dimension: 2, unit: 'areaUnit' };
const PERIMETER: Measure = { sqlName: 'ST_Perimeter', dimension: 2, unit: 'distanceUnit' };
const LENGTH: Measure = { sqlName: 'ST_Length', dimension: 1, unit: 'distanceUnit' };

/** In metres, or in square metres. */
const UNIT_SIZES = new Map([
  ['meters', 1],
  ['km', 1000],
  ['feet', 0.3048],
  ['m2', 1],
  ['ha', 10_000],
  ['km2', 1_000_000],
]);

/** WGS 84 and GRS 1980, whose axes differ by a tenth of a millimetre. */
const POSTGIS_ELLIPSOIDS = /^(WGS84|GRS80|EPSG:7030|EPSG:7019)$/;

function measured(
  { sqlName, dimension }: Measure,
  geometry: Value,
  compilation: Compilation,
  onEllipsoid = false,
): string {
  return compilation.sharing([geometrySql(geometry)], (sql) => {
    const shape = onEllipsoid ? `ST_Transform(${sql}, 4326)::geography` : sql;
    return `CASE WHEN ST_Dimension(${sql}) = ${dimension} THEN ${sqlName}(${shape}) END`;
  });
}

export function planarLength(geometry: Value, compilation: Compilation): Value {
  return computed('real', measured(LENGTH, geometry, compilation));
}

function planar(measure: Measure): Definition {
  return {
    parameters: ['geometry'],
    compile: (compilation, geometry) => computed('real', measured(measure, geometry, compilation)),
  };
}

function asTheProjectMeasures(measure: Measure): Definition {
  return {
    parameters: [],
    compile: (compilation) => {
      const { measures } = compilation.scope;
      const ellipsoid = measures?.ellipsoid;
      if (ellipsoid && !POSTGIS_ELLIPSOIDS.test(ellipsoid)) {
        throw new NotCompiled(phrase('expressions.unsupportedEllipsoid', { ellipsoid }));
      }
      const sql = measured(measure, compilation.feature.geometry(), compilation, !!ellipsoid);
      const unit = measures?.[measure.unit];
      if (!unit) return computed('real', sql);
      const size = UNIT_SIZES.get(unit);
      const isInMetres = ellipsoid || (measures.layerIsInMetres && !compilation.parent);
      if (!size || !isInMetres) throw new NotCompiled(phrase('expressions.unsupportedUnit', { unit }));
      return computed('real', `${sql} / ${size}`);
    },
  };
}

export const MEASURE_FUNCTIONS: Definitions = {
  area: planar(AREA),
  perimeter: planar(PERIMETER),
  $area: asTheProjectMeasures(AREA),
  $perimeter: asTheProjectMeasures(PERIMETER),
  $length: asTheProjectMeasures(LENGTH),
};
