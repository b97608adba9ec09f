import type { Layer } from './project.ts';

/** The field by which the layer's features get their symbols. */
export function classFieldOf({ symbology }: Layer): string | undefined {
  return symbology?.kind === 'single' ? undefined : symbology?.field;
}

/** Without a popup or WFS, a layer publishes only a picture of itself. The map then gets just what drawing needs. */
export function isFieldOnMap(layer: Layer, name: string): boolean {
  const { hiddenFields, isInWfs } = layer.protection;
  if (hiddenFields.includes(name)) return false;
  return layer.popup || isInWfs || name === classFieldOf(layer);
}
