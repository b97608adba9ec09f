import type { Topic } from '../language.ts';

export const FILES = {} as const satisfies Topic;
