import type { Topic } from '../language.ts';

export const PROCESSES = {} as const satisfies Topic;
