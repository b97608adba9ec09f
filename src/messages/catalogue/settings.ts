import type { Topic } from '../language.ts';

export const SETTINGS = {} as const satisfies Topic;
