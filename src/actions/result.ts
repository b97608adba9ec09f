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
}

export interface ActionResult extends Omit<Outcome, 'writtenLayerId' | 'members'> {
  type: 'FeatureCollection';
  numberReturned: number;
  callbacks: Callback[];
  links: Link[];
}

export function shapeResult(outcome: Outcome, callbacks: Callback[]): ActionResult {
  const { features, bbox, numberMatched, messages, report, links = [], errors } = outcome;
  const collection = featureCollection(features as Feature[], { bbox }) as Pick<
    ActionResult,
    'type' | 'features' | 'bbox'
  >;
  return {
    ...outcome.members,
    ...collection,
    numberMatched,
    numberReturned: features.length,
    messages,
    callbacks,
    report,
    links,
    errors,
  };
}
