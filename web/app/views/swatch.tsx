import { LineString, Point, Polygon } from 'ol/geom.js';
import ImageState from 'ol/ImageState.js';
import { toContext } from 'ol/render.js';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { MapSymbol } from '../../../src/projects/symbology.ts';
import { stylesOf } from '../map/symbol-styles.ts';

const SIDE = 18;
const WIDEST_LINE = 8;
const SHAPES = {
  marker: new Point([SIDE / 2, SIDE / 2]),
  line: new LineString([0, SIDE / 2, SIDE, SIDE / 2], 'XY'),
  fill: new Polygon([1, 2, SIDE - 1, 2, SIDE - 1, SIDE - 2, 1, SIDE - 2, 1, 2], 'XY', [10]),
};

/** Draws with the map's own styles. A large symbol is shrunk to fit. */
function paint(canvas: HTMLCanvasElement, symbol: MapSymbol): void {
  const { kind, size = 1, layers = [symbol] } = symbol;
  const widest = Math.max(...layers.map(({ strokeWidth = 1 }) => strokeWidth));
  const styles = stylesOf(symbol);
  const draw = (): void => {
    const context = toContext(canvas.getContext('2d') as CanvasRenderingContext2D, { size: [SIDE, SIDE] });
    for (const style of styles) {
      context.setStyle(style);
      context.drawGeometry(SHAPES[kind]);
    }
  };
  for (const style of styles) {
    const stroke = style.getStroke();
    stroke?.setWidth((stroke.getWidth() ?? 1) * Math.min(1, WIDEST_LINE / widest));
    const image = style.getImage();
    image?.setScale(Math.min(1, (SIDE - 1) / size));
    if (layers.length === 1) image?.setDisplacement([0, 0]);
    if (image && image.getImageState() !== ImageState.LOADED) {
      image.listenImageChange(draw);
      image.load();
    }
  }
  draw();
}

export function Swatch({ symbol }: { symbol: MapSymbol }): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => paint(canvas.current as HTMLCanvasElement, symbol), [symbol]);
  return <canvas class="swatch" ref={canvas} />;
}
