import type { Layer } from './project.ts';

/** The field by which the layer's features get their symbols. */
export function classFieldOf({ symbology }: Layer): string | undefined {
  return symbology?.kind === 'single' ? undefined : symbology?.field;
}

/** Without a popup or WFS, a layer publishes only a picture of itself. */
export function publishesAttributes({ popup, protection }: Layer): boolean {
  return popup || protection.isInWfs;
}

/** Whether everybody who sees the layer may read the field. Drawing always needs the class field. */
export function isPublishedField(layer: Layer, name: string): boolean {
  if (layer.protection.hiddenFields.includes(name)) return false;
  return publishesAttributes(layer) || name === classFieldOf(layer);
}

/** Whether the map has a table of the layer's rows. */
export function hasTable(layer: Layer): boolean {
  return layer.source.kind === 'postgres' && publishesAttributes(layer);
}
