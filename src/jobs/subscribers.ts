import { buffer } from 'node:stream/consumers';
import { ENGLISH_READER } from '../messages/language.ts';
import { type JobView, resultsDocument, statusDocument } from './documents.ts';
import type { Job } from './job.ts';
import { postJson } from './outbound.ts';
import type { JobServices } from './run.ts';

function subscriberOf({ status, request }: Job): string | undefined {
  if (status === 'successful') return request.subscriber?.successUri;
  if (status === 'running') return request.subscriber?.inProgressUri;
  return request.subscriber?.failedUri;
}

/** Tells the job's subscriber, if it has one, in the language of its sender. Never throws. */
export async function notifySubscriber(services: JobServices, job: Job): Promise<void> {
  const href = subscriberOf(job);
  if (!href) return;
  const { caller, reader = ENGLISH_READER, requestId } = job.request;
  const view: JobView = { job, caller, reader, access: 'owner' };
  try {
    const json =
      job.status === 'successful'
        ? await buffer(resultsDocument(services, view))
        : JSON.stringify(await statusDocument(services, view));
    await postJson(services.settings.processes, href, json);
  } catch (error) {
    services.log.warn({ job_id: job.id, request_id: requestId, err: error }, 'the subscriber cannot be told');
  }
}
