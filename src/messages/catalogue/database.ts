import type { Topic } from '../language.ts';

export const DATABASE = {} as const satisfies Topic;
