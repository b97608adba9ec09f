// The question that our module in Lizmap answers: who is this, and what may they do in this project?
import { z } from 'zod';
import { Failure } from '../common/failure.ts';
import { phrase } from '../messages/phrase.ts';
import type { ProjectName } from '../projects/catalog.ts';
import { isLogin } from './identity.ts';

const WHOAMI_PATH = '/index.php/qgsactions/default/whoami';
const TIMEOUT_MS = 5000;
const LARGEST_ANSWER_BYTES = 2 ** 20;

const answerSchema = z.object({
  login: z.string().refine(isLogin).nullable(),
  groups: z.array(z.string().refine(isLogin)),
  rights: z.object({ project: z.boolean(), import: z.boolean(), override_filters: z.boolean(), admin: z.boolean() }),
});

export type Whoami = z.infer<typeof answerSchema>;
export type LizmapRights = Whoami['rights'];

/** The caller's header `Cookie` or `Authorization`, or none for a visitor. */
export type Proof = Partial<Record<'cookie' | 'authorization', string>>;

export function lizmapUrl(base: string, path: string, query: Record<string, string>): string {
  const search = new URLSearchParams(query).toString();
  return `${base.replace(/\/+$/, '')}${path}${search && `?${search}`}`;
}

async function boundedText({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > LARGEST_ANSWER_BYTES) throw new Error('the answer is too long');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** A redirection is never followed, since it would carry the caller's credentials elsewhere. */
export async function getFromLizmap(url: string, proof: Proof = {}): Promise<{ status: number; text: string }> {
  const headers = { ...proof, accept: 'application/json' };
  const response = await fetch(url, { headers, redirect: 'manual', signal: AbortSignal.timeout(TIMEOUT_MS) });
  return { status: response.status, text: await boundedText(response) };
}

function unavailable(reason: string): Failure {
  return new Failure('lizmap_unavailable', phrase('lizmap.unavailable'), { cause: `${WHOAMI_PATH}: ${reason}` });
}

function parseAnswer(text: string): Whoami {
  try {
    return answerSchema.parse(JSON.parse(text));
  } catch {
    // The text is not cited: an error page of PHP may show the request's cookies.
    throw unavailable('the answer is not the JSON of the module qgsactions');
  }
}

/** Anything but a clear answer is a failure. */
export async function askWhoami(base: string, proof: Proof, { repository, project }: ProjectName): Promise<Whoami> {
  const url = lizmapUrl(base, WHOAMI_PATH, { repository, project });
  const { status, text } = await getFromLizmap(url, proof).catch((error: Error) => {
    throw unavailable(error.cause instanceof Error ? error.cause.message : error.message);
  });
  if (status !== 200 && status !== 401) throw unavailable(`the status is ${status}`);
  const answer = status === 200 ? parseAnswer(text) : undefined;
  const isPasswordIgnored = proof.authorization !== undefined && answer?.login === null;
  if (!answer || isPasswordIgnored) throw new Failure('invalid_credentials', phrase('access.wrongPassword'));
  return answer;
}
