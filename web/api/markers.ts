import type { ActionResult, Report } from './import-api.ts';

/** A GeoJSON feature of a result, in EPSG:4326. `severity` is the worst of what its row breaks, if it breaks anything. */
export type Marker = ActionResult['features'][number] & { severity?: 'error' | 'warning' };

export function isOfStoredRows(report: Report): boolean {
  return report.detected.format === 'table';
}

/** In the order of the result's features. */
export function markersOf({ features, report }: ActionResult): Marker[] {
  const errors = report?.violations.filter(({ severity }) => severity === 'error').map(({ code }) => code) ?? [];
  const isError = (code: string): boolean => code === 'duplicate' || errors.includes(code);
  return features.map((feature) => {
    const codes = feature.source?.violations ?? [];
    if (codes.length === 0) return feature;
    return { ...feature, severity: codes.some(isError) ? 'error' : 'warning' };
  });
}
