import type { Topic } from '../language.ts';

export const HISTORY = {} as const satisfies Topic;
