import { actionSetting, setting } from '../../common/citing.ts';
import { phrase } from '../../messages/phrase.ts';
import type { CellProblem } from '../../tabular/values/problem.ts';
import { builtIn, cellLabel } from '../check/checks.ts';
import type { KindOfProblem, ProblemKinds } from '../check/problem-kinds.ts';
import { GEOMETRY_NAMES } from '../open/geometry-columns.ts';
import { type GeometryPlan, UNREAD_PLACE_SQL } from '../plan/geometry-plan.ts';

export const MISSING: CellProblem = { code: 'missing_coordinates', reason: phrase('checks.missingPosition') };
export const NOT_A_PAIR: CellProblem = { code: 'invalid_coordinate', reason: phrase('checks.notAPair') };
export const UNKNOWN_SRID: CellProblem = { code: 'unknown_srid', reason: phrase('checks.unknownSrid') };
export const DROPPED: CellProblem = { code: 'dimension_dropped', reason: phrase('checks.dimensionDropped') };
export const ADDED: CellProblem = { code: 'dimension_added', reason: phrase('checks.dimensionAdded') };
export const NEAR_ORIGIN: CellProblem = {
  code: 'coordinates_like_degrees',
  reason: phrase('checks.nearOrigin', { setting: setting('source_srid') }),
};
export const WRAPPED: CellProblem = { code: 'longitude_wrapped', reason: phrase('positions.wrapped') };
export const ZERO: CellProblem = {
  code: 'zero_position',
  reason: phrase('positions.zero', { setting: setting('accept', ['zero_position']) }),
};
export const ACCEPTED_ZERO: CellProblem = { code: ZERO.code, reason: phrase('positions.acceptedZero') };
export const HUGE_Z: CellProblem = { code: 'out_of_range', reason: phrase('positions.hugeZ') };
export const STRAIGHTENED: CellProblem = { code: 'curve_converted', reason: phrase('positions.curveConverted') };
const WARNINGS = [STRAIGHTENED, DROPPED, ADDED, NEAR_ORIGIN, WRAPPED, ACCEPTED_ZERO];

export function disagreement(geometry: GeometryPlan, rival: GeometryPlan): CellProblem {
  // Mapping the first header of a geometry is enough to choose it.
  const mappings = [geometry, rival].map(({ input, headers }) => `${GEOMETRY_NAMES[input.kind][0]}=${headers[0]}`);
  const remedies = { source: actionSetting('geometry_source'), columns: setting('columns', mappings) };
  return {
    code: 'two_geometries',
    reason: phrase('positions.disagree', { other: rival.subject.column ?? '', ...remedies }),
  };
}

export function kindsForColumn(kinds: ProblemKinds, geometry: GeometryPlan, column: string): KindOfProblem {
  return kinds.byCellProblem((problem) => {
    const { code, reason } = problem;
    const isWarning = WARNINGS.includes(problem);
    const label = code === 'coordinates_out_of_range' ? reason : cellLabel(column, reason);
    const check = builtIn(problem === MISSING ? 'not_null' : 'format', code, label, isWarning ? 'warning' : 'error');
    return { check, subject: { column, valueSql: isWarning ? geometry.subject.valueSql : UNREAD_PLACE_SQL } };
  });
}
