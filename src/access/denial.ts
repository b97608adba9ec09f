import { Failure } from '../common/failure.ts';
import { phrase, sentences } from '../messages/phrase.ts';
import type { Caller } from './identity.ts';

/** Each thing that can be denied, with the name of its two messages. */
const DEEDS = {
  'use this service': 'useService',
  'open this project': 'openProject',
  'see this layer': 'seeLayer',
  "see this project's problems": 'seeDiagnostics',
  'run this action': 'runAction',
  'send files to this project': 'sendFiles',
  "see this project's imports": 'seeImports',
  "undo somebody else's import": 'undoImport',
  "download somebody else's rows": 'downloadRows',
  'use this draft': 'useDraft',
  'approve this draft': 'approveDraft',
  'run this process': 'runProcess',
  'read this job': 'readJob',
  'change this job': 'changeJob',
  'read the metrics': 'readMetrics',
} as const;

export type Deed = keyof typeof DEEDS;

/** Tells a visitor to log in, and a user to ask for the right. */
export function denial({ identity }: Caller, deed: Deed): Failure {
  if (!identity.authenticated) return new Failure('unauthenticated', phrase(`access.logInTo.${DEEDS[deed]}`));
  const refusal = phrase(`access.mayNot.${DEEDS[deed]}`);
  return new Failure('forbidden', sentences(refusal, phrase('access.askForRight')));
}
