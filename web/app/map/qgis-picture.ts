import { type Extent, getHeight, getWidth } from 'ol/extent.js';
import type { ImageObject } from 'ol/Image.js';
import ImageLayer from 'ol/layer/Image.js';
import type Layer from 'ol/layer/Layer.js';
import ImageSource from 'ol/source/Image.js';
import type { ProjectApi } from '../../api/project-api.ts';
import { failureBodyOf } from '../../api/requests.ts';
import { say } from '../words.ts';
import { retryAfterOutage } from './retry.ts';

const MOST_PIXELS_ACROSS = 4096;
const MOST_DENSITY = 3;

/**
 * Neighbouring layers as one picture by QGIS Server, so that their labels keep out of each other's way.
 * The layers themselves stay on the map, unseen: they hold what is ticked, and the features that a click picks.
 */
export class QgisPicture extends ImageLayer<ImageSource> {
  /** The lowest first. */
  readonly #members: Layer[];
  readonly #api: ProjectApi;
  readonly #opacities: number[];
  #loading?: AbortController;

  constructor(members: Layer[], api: ProjectApi) {
    super({ zIndex: members[0]?.getZIndex() });
    this.#members = members;
    this.#api = api;
    this.#opacities = members.map((member) => member.getOpacity());
    this.#showOwnDrawing(false);
    for (const member of members) member.on('change:visible', () => this.redraw());
    this.redraw();
  }

  redraw(): void {
    this.setVisible(this.#members.some((member) => member.getVisible()));
    const projection = this.#api.project.pictureCrs;
    this.setSource(
      new ImageSource({ projection, loader: (extent, resolution, ratio) => this.#load(extent, resolution, ratio) }),
    );
  }

  /** While QGIS Server fails, the page draws what it can. */
  #showOwnDrawing(isShown: boolean): void {
    for (const [at, member] of this.#members.entries()) member.setOpacity(isShown ? (this.#opacities[at] ?? 1) : 0);
  }

  async #load(extent: Extent, resolution: number, pixelRatio: number): Promise<ImageObject> {
    const cssWidth = getWidth(extent) / resolution;
    const cssHeight = getHeight(extent) / resolution;
    const density = Math.min(pixelRatio, MOST_DENSITY, MOST_PIXELS_ACROSS / Math.max(cssWidth, cssHeight));
    const frame = {
      bbox: extent,
      width: Math.round(cssWidth * density),
      height: Math.round(cssHeight * density),
      density,
    };
    const shown = this.#members.filter((member) => member.getVisible());
    this.#loading?.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    try {
      const ids = shown.map((member) => member.get('layerId'));
      const image = await createImageBitmap(await this.#api.picture(ids, frame, signal));
      this.#showOwnDrawing(false);
      for (const member of shown) member.set('pictureNote', '');
      return { image, extent, pixelRatio: density };
    } catch (error) {
      if (!signal.aborted) {
        this.#showOwnDrawing(true);
        retryAfterOutage(error, signal, () => this.redraw());
        for (const member of shown)
          member.set('pictureNote', say('page.notDrawn', { reason: failureBodyOf(error).detail }));
      }
      return { image: await createImageBitmap(new ImageData(1, 1)), extent, pixelRatio: density };
    }
  }
}
