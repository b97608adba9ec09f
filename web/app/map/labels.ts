import type Layer from 'ol/layer/Layer.js';
import VectorLayer from 'ol/layer/Vector.js';
import type VectorSource from 'ol/source/Vector.js';
import { Fill, Stroke, Style, Text } from 'ol/style.js';
import type { LayerView } from '../../../src/http/map/project-view.ts';
import type { LabelStyle } from '../../../src/projects/symbology.ts';
import { bandOf, lookOf } from './symbols.ts';

/** Above every layer of the project, and below the selection. */
const LABELS_HEIGHT = 7000;
/** Keeps a label beside a point clear of a usual marker. */
const CLEARANCE_PIXELS = 3;
/** By the label's side of its point, from -1 to 1. */
const ALIGNMENTS = ['right', 'center', 'left'] as const;
const BASELINES = ['bottom', 'middle', 'top'] as const;

function textOf({ font, colour, buffer, placement, side, offset }: LabelStyle, isArea: boolean): Text {
  const isBeside = placement === 'beside';
  const [across, down] = isBeside && isArea ? [0, 0] : side;
  const clearance = isBeside ? CLEARANCE_PIXELS : 0;
  return new Text({
    font,
    fill: new Fill({ color: colour }),
    stroke: buffer && new Stroke({ color: buffer.colour, width: buffer.width * 2, lineJoin: 'round' }),
    placement: placement === 'alongLine' ? 'line' : 'point',
    // Without an alignment, a label along a line looks for its straightest stretch.
    textAlign: placement === 'alongLine' ? undefined : ALIGNMENTS[across + 1],
    textBaseline: BASELINES[down + 1],
    offsetX: offset[0] + across * clearance,
    offsetY: offset[1] + down * clearance,
    maxAngle: Math.PI / 16,
    overflow: placement !== 'alongLine',
  });
}

/** The labels of a layer's features. They keep out of the way of other layers' labels. */
export function labelLayer(
  labelled: Layer,
  { geometry, drawing }: LayerView,
  scaleOf: (resolution: number) => number,
): Layer | undefined {
  if (!drawing.labels || !(labelled instanceof VectorLayer)) return undefined;
  const { min = 0, max = Infinity } = drawing.labels.scales ?? {};
  const text = textOf(drawing.labels, geometry === 'polygon');
  const style = new Style({ text });
  const labels = new VectorLayer({
    source: labelled.getSource() as VectorSource,
    // QGIS would move a label along its line. Here it has one place, and must not hide the name of an area.
    declutter: drawing.labels.placement === 'alongLine' ? 'line labels' : 'labels',
    zIndex: LABELS_HEIGHT,
    minResolution: labelled.getMinResolution(),
    maxResolution: labelled.getMaxResolution(),
    style(feature, resolution) {
      const scale = scaleOf(resolution);
      const { label, rules } = lookOf(feature);
      // As in QGIS, a feature that no rule draws has no label. A layer without symbols has.
      const isUndrawn = drawing.rules?.length && rules?.[bandOf(drawing, scale)]?.length === 0;
      if (!label || isUndrawn || scale < min || scale > max) return undefined;
      text.setText(label);
      return style;
    },
  });
  // A layer has no opacity while QGIS Server draws it.
  const follow = (): void => labels.setVisible(labelled.getVisible() && labelled.getOpacity() > 0);
  labelled.on(['change:visible', 'change:opacity'], follow);
  follow();
  return labels;
}
