import { featureCollection } from '@turf/helpers';
import type { Feature } from 'geojson';
import { Failure, type FailureBody } from '../common/failure.ts';
import { itemsOf, membersOf } from '../common/json-spans.ts';
import type { Message } from '../common/message.ts';
import { renderReport } from '../imports/report/render-report.ts';
import type { Report, ResultFeature } from '../imports/report/report.ts';
import type { Reader } from '../messages/language.ts';
import type { Wording } from '../messages/phrase.ts';
import { render } from '../messages/render.ts';
import type { Callback } from '../projects/action.ts';
import type { Extent } from '../projects/project.ts';

export type { Message };

export interface Link<Text = string> {
  rel: string;
  href: string;
  type?: string;
  title?: Text;
  method?: 'POST';
}

/** What each type of action makes. */
export interface Outcome {
  features: ResultFeature[];
  numberMatched: number;
  bbox?: Extent;
  messages: Message<Wording>[];
  report?: Report<Wording>;
  links?: Link<Wording>[];
  writtenLayerId?: string;
  /** An import was rejected, and the first message says why. */
  isRejected?: boolean;
  /** The first feature carries the first message in its property `message`, which Lizmap's client shows. */
  hasMessageInFeature?: boolean;
  /** Further members of what the editor's function returned. */
  members?: Record<string, unknown>;
  /** The function's own JSON, when that holds just the type and exactly these features. */
  collectionText?: string;
  /** In place of `features` and `members`, for a large answer. `tail` is the JSON that follows `jsonHead`. */
  unparsed?: { featureCount: number; tail: Buffer };
}

export interface ActionResult<Text = string> {
  type: 'FeatureCollection';
  features: ResultFeature[];
  bbox?: Extent;
  numberMatched: number;
  numberReturned: number;
  messages: Message<Text>[];
  callbacks: Callback[];
  report?: Report<Text>;
  links: Link<Text>[];
  /** Set for an import that was rejected. */
  errors?: FailureBody;
}

/** A result whose texts are not in a language yet. It can be stored as JSON. Any `ActionResult` is one too. */
export interface WordedResult extends ActionResult<Wording> {
  /** What `renderResult` still has to add. */
  unrendered?: Pick<Outcome, 'isRejected' | 'hasMessageInFeature'>;
}

const FUNCTION_TEXT = Symbol('the text of the function');
const UNPARSED_TAIL = Symbol('the unparsed features and members');

/** A function's own members of these names give way to ours. */
export function isOwnMember(name: string): boolean {
  return /^(type|features|bbox|numberMatched|numberReturned|messages|callbacks|report|links|errors|unrendered)$/.test(
    name,
  );
}

export function shapeResult(outcome: Outcome, callbacks: Callback[]): WordedResult {
  const { features, bbox, numberMatched, messages, report, links = [], isRejected, hasMessageInFeature } = outcome;
  const collection = featureCollection(features as Feature[], { bbox }) as Pick<
    ActionResult,
    'type' | 'features' | 'bbox'
  >;
  const result = Object.assign(collection, {
    numberMatched,
    numberReturned: outcome.unparsed?.featureCount ?? features.length,
    messages,
    callbacks,
    report,
    links,
    unrendered: { isRejected, hasMessageInFeature },
    [FUNCTION_TEXT]: outcome.collectionText,
    [UNPARSED_TAIL]: outcome.unparsed?.tail,
  });
  return outcome.members ? { ...outcome.members, ...result } : result;
}

export function renderLink(link: Link<Wording>, reader: Reader): Link {
  return { ...link, title: link.title && render(link.title, reader) };
}

export function renderResult({ unrendered, ...worded }: WordedResult, reader: Reader): ActionResult {
  const result: ActionResult = {
    ...worded,
    messages: worded.messages.map(({ level, text }) => ({ level, text: render(text, reader) })),
    report: worded.report && renderReport(worded.report, reader),
    links: worded.links.map((link) => renderLink(link, reader)),
  };
  const summary = result.messages[0]?.text ?? '';
  const [first] = result.features;
  if (first && unrendered?.hasMessageInFeature) {
    result.features = result.features.with(0, { ...first, properties: { ...first.properties, message: summary } });
  }
  if (unrendered?.isRejected) {
    result.errors = new Failure('import_rejected', summary).toBody({ withCause: false, reader });
  }
  return result;
}

/** The result's JSON, up to the place where more features could follow. */
export function jsonHead({ features, ...members }: ActionResult): Buffer {
  return Buffer.from(JSON.stringify({ ...members, features }).slice(0, -']}'.length));
}

export function unparsedTail(result: WordedResult & { [UNPARSED_TAIL]?: Buffer }): Buffer | undefined {
  return result[UNPARSED_TAIL];
}

/** A page would also make a text of a list. */
function changedMessage(message: unknown, change: (text: string) => string): string | undefined {
  if (typeof message !== 'string' && !Array.isArray(message)) return undefined;
  const text = typeof message === 'string' ? message : JSON.stringify(message);
  return change(text) === text ? undefined : change(text);
}

function tailWithMessage(tail: Buffer, change: (text: string) => string): Buffer {
  const json = Buffer.concat([Buffer.from('['), tail]);
  const first = itemsOf(json).next().value;
  const message = membersOf(membersOf(first).get('properties')).get('message');
  const changed = message && changedMessage(JSON.parse(message.toString()), change);
  if (!message || changed === undefined) return tail;
  const start = message.byteOffset - json.byteOffset;
  const parts = [json.subarray(1, start), Buffer.from(JSON.stringify(changed)), json.subarray(start + message.length)];
  return Buffer.concat(parts);
}

/** Changes the property `message` of the first feature. */
export function withFirstMessage(result: ActionResult, change: (text: string) => string): ActionResult {
  const tail = unparsedTail(result);
  if (tail) return Object.assign({}, result, { [UNPARSED_TAIL]: tailWithMessage(tail, change) });
  const [first] = result.features;
  const message = changedMessage(first?.properties?.message, change);
  if (!first || message === undefined) return result;
  const features = result.features.with(0, { ...first, properties: { ...first.properties, message } });
  return Object.assign({}, result, { features, [FUNCTION_TEXT]: undefined });
}

/** Where it can, this passes the function's own text on: writing coordinates out again is a click's largest cost. */
export function resultJson(result: ActionResult & { [FUNCTION_TEXT]?: string }): string | Buffer<ArrayBuffer> {
  const tail = unparsedTail(result);
  if (tail) return Buffer.concat([jsonHead(result), tail]);
  const text = result[FUNCTION_TEXT];
  if (!text) return JSON.stringify(result);
  const { bbox, numberMatched, numberReturned, messages, callbacks, links } = result;
  const added = JSON.stringify({ bbox, numberMatched, numberReturned, messages, callbacks, links });
  return `${text.slice(0, text.lastIndexOf('}'))},${added.slice(1)}`;
}
