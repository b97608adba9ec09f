import type Proj4 from 'proj4';
import type { Converter } from 'proj4';
import { lazyLibrary } from './lazy-library.ts';

const proj4 = lazyLibrary<typeof Proj4>('proj4');

const withoutGrids = (definition: string): string => definition.replace(/\+(nadgrids|geoidgrids)=\S+/g, '');

/** Between two definitions of PROJ. It is rough, since we do not have the grids of datum shifts. */
export function roughConverter(from: string, to: string): Converter {
  return proj4()(withoutGrids(from), withoutGrids(to));
}
