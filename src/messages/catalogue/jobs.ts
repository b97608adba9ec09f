import type { Topic } from '../language.ts';

export const JOBS = {} as const satisfies Topic;
