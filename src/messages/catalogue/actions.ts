import type { Topic } from '../language.ts';

export const ACTIONS = {} as const satisfies Topic;
