import { phrase } from '../../messages/phrase.ts';
import type { CellProblem } from '../../tabular/values/problem.ts';

export const NOT_A_SHAPE: CellProblem = { code: 'invalid_wkt', reason: phrase('checks.notWkt') };
