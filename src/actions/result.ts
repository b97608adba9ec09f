import { featureCollection } from '@turf/helpers';
import type { Feature } from 'geojson';
import type { FailureBody } from '../common/failure.ts';
import type { Report, ResultFeature } from '../imports/report.ts';
import type { Callback } from '../projects/action.ts';
import type { Extent } from '../projects/project.ts';

export interface Message {
  level: 'success' | 'info' | 'warning' | 'error';
  text: string;
}

export interface Link {
  rel: string;
  href: string;
  type?: string;
  title?: string;
  method?: 'POST';
}

/** What each type of action makes. */
export interface Outcome {
  features: ResultFeature[];
  numberMatched: number;
  bbox?: Extent;
  messages: Message[];
  report?: Report;
  links?: Link[];
  writtenLayerId?: string;
  /** Set for an import that was rejected. */
  errors?: FailureBody;
  /** Further members of what the editor's function returned. */
  members?: Record<string, unknown>;
  /** The function's own JSON, when that holds just the type and exactly these features. */
  collectionText?: string;
}

export interface ActionResult extends Omit<Outcome, 'writtenLayerId' | 'members' | 'collectionText'> {
  type: 'FeatureCollection';
  numberReturned: number;
  callbacks: Callback[];
  links: Link[];
}

const FUNCTION_TEXT = Symbol('the text of the function');

export function shapeResult(outcome: Outcome, callbacks: Callback[]): ActionResult {
  const { features, bbox, numberMatched, messages, report, links = [], errors, members, collectionText } = outcome;
  const collection = featureCollection(features as Feature[], { bbox }) as Pick<
    ActionResult,
    'type' | 'features' | 'bbox'
  >;
  const result = Object.assign(collection, {
    numberMatched,
    numberReturned: features.length,
    messages,
    callbacks,
    report,
    links,
    errors,
    [FUNCTION_TEXT]: collectionText,
  });
  return members ? { ...members, ...result } : result;
}

/** Where it can, this passes the function's own text on: writing coordinates out again is a click's largest cost. */
export function resultJson(result: ActionResult & { [FUNCTION_TEXT]?: string }): string {
  const text = result[FUNCTION_TEXT];
  if (!text) return JSON.stringify(result);
  const { bbox, numberMatched, numberReturned, messages, callbacks, links } = result;
  const added = JSON.stringify({ bbox, numberMatched, numberReturned, messages, callbacks, links });
  return `${text.slice(0, text.lastIndexOf('}'))},${added.slice(1)}`;
}
