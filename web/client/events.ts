import type Feature from 'ol/Feature.js';
import type { Message } from '../../src/actions/result.ts';
import type { FailureBody } from '../../src/common/failure.ts';
import type { ActionView } from '../../src/http/map/project-view.ts';
import type { Report } from '../../src/imports/report/report.ts';

export interface ActionEvent {
  action: ActionView;
  layerId: string | null;
  featureId: string | number | null;
}

export interface EventMap {
  uicreated: object;
  lizmappopupdisplayed: { containerId: string };
  actionStarted: ActionEvent;
  /** `features` are in the map's projection. */
  actionResultReceived: ActionEvent & { features: Feature[]; messages: Message[]; report?: Report };
  actionFailed: ActionEvent & { error: FailureBody };
  /** The answer of an action that was no longer the active one. Its features are not drawn. */
  actionAnsweredLate: ActionEvent & { messages: Message[]; error?: FailureBody };
  actionReset: object;
}

type Handler = (event: never) => unknown;
export type Handlers = { [Name in keyof EventMap]?: (event: EventMap[Name] & { type: Name }) => unknown } & Record<
  string,
  Handler | undefined
>;

/** Lizmap's `events`. A script may also trigger names of its own. */
export class Events {
  readonly #handlers = new Map<string, Set<Handler>>();

  on(handlers: Handlers): void {
    for (const [name, handler] of Object.entries(handlers)) {
      if (typeof handler === 'function')
        this.#handlers.set(name, (this.#handlers.get(name) ?? new Set<Handler>()).add(handler));
    }
  }

  un(handlers: Handlers): void {
    for (const [name, handler] of Object.entries(handlers)) this.#handlers.get(name)?.delete(handler as Handler);
  }

  /** One script's error is reported, and stops neither the others nor the page. */
  triggerEvent<Name extends string>(name: Name, data?: Name extends keyof EventMap ? EventMap[Name] : object): void {
    for (const handler of [...(this.#handlers.get(name) ?? [])]) {
      try {
        handler({ ...data, type: name } as never);
      } catch (error) {
        reportError(error);
      }
    }
  }
}
