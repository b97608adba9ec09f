import type { Topic } from '../language.ts';

export const CLI = {} as const satisfies Topic;
