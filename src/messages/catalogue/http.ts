import type { Topic } from '../language.ts';

export const HTTP = {} as const satisfies Topic;
