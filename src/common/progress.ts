import type { Wording } from '../messages/phrase.ts';

/** Tells how far a piece of work has come, and what it is doing. */
export type ProgressListener = (percent: number, step: Wording) => void;
