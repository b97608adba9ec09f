import type { Geometry } from 'geojson';
import type { PopupContent, RowPage } from '../../src/browsing/shapes.ts';
import type { ProjectView } from '../../src/http/map/project-view.ts';
import type { FeaturePage } from '../../src/layers/features.ts';
import type { MapFeature } from '../../src/layers/geojson.ts';
import type { Language } from '../../src/messages/language.ts';
import type { RenderedDiagnostic } from '../../src/projects/diagnostic.ts';
import type { Extent } from '../../src/projects/project.ts';
import { loginHeaders } from './login.ts';
import { type Query, readAnswer, requestJson, Unreachable, withQuery } from './requests.ts';

interface PictureFrame {
  bbox: number[];
  width: number;
  height: number;
  density: number;
}

/** Every request of the map page, apart from running actions. */
export class ProjectApi {
  readonly project: ProjectView;
  /** Asks for answers in the page's language. */
  readonly init: RequestInit;

  private constructor(project: ProjectView, init: RequestInit) {
    this.project = project;
    this.init = init;
  }

  static async open(projectUrl: string, language: Language): Promise<ProjectApi> {
    const init = { headers: { 'Accept-Language': language } };
    return new ProjectApi(await requestJson(projectUrl, init), init);
  }

  /** The folder of the action routes, with the project in its query. */
  get actionsUrl(): string {
    const service = new URL(this.project.links.service, location.href);
    return new URL(`./${service.search}`, service).href;
  }

  mediaUrl(path: string): string {
    return withQuery(this.project.links.media, { path });
  }

  feature(layerId: string, featureId: string | number): Promise<MapFeature> {
    return requestJson(withQuery(this.project.links.features, { layerId, featureId }), this.init);
  }

  popup(layerId: string, featureId: string | number, signal: AbortSignal): Promise<PopupContent> {
    return requestJson(withQuery(this.project.links.popup, { layerId, featureId }), { ...this.init, signal });
  }

  rows(layerId: string, query: Query, signal: AbortSignal): Promise<RowPage> {
    return requestJson(withQuery(this.project.links.rows, { ...query, layerId }), { ...this.init, signal });
  }

  /** False also when the server cannot be asked. */
  async isStillLoggedIn(): Promise<boolean> {
    const now = await requestJson<ProjectView>(this.project.links.project, this.init).catch(() => undefined);
    return now?.user.login === this.project.user.login;
  }

  featuresIn(
    layerId: string,
    extent4326: number[],
    fields: string | undefined,
    signal: AbortSignal,
  ): Promise<FeaturePage> {
    const url = withQuery(this.project.links.features, { layerId, fields, looks: 1, bbox: extent4326.join() });
    return requestJson(url, { ...this.init, signal });
  }

  featuresIntersecting(layerId: string, geometry: Geometry): Promise<FeaturePage> {
    const url = withQuery(this.project.links.features, { layerId, fields: '' });
    return requestJson(url, { ...this.init, method: 'POST', body: JSON.stringify(geometry) });
  }

  /** Layers as QGIS Server draws them, the lowest first. */
  async picture(layerIds: string[], frame: PictureFrame, signal: AbortSignal): Promise<Blob> {
    const url = new URL(withQuery(this.project.links.picture, { ...frame, bbox: frame.bbox.join() }));
    for (const id of layerIds) url.searchParams.append('layerId', id);
    const headers = { ...this.init.headers, ...loginHeaders() };
    const response = await fetch(url, { headers, signal }).catch((error: unknown) => {
      throw error instanceof TypeError ? new Unreachable() : error;
    });
    return response.ok ? response.blob() : readAnswer(response.status, await response.text());
  }

  legendUrl(layerId: string): string {
    return withQuery(this.project.links.legend, { layerId });
  }

  async extent4326(layerId: string): Promise<Extent | null> {
    const url = withQuery(this.project.links.extent, { layerId });
    const { bbox } = await requestJson<{ bbox: Extent | null }>(url, this.init);
    return bbox;
  }

  async diagnostics(): Promise<RenderedDiagnostic[]> {
    const { findings } = await requestJson<{ findings: RenderedDiagnostic[] }>(this.project.links.findings, this.init);
    return findings;
  }
}
