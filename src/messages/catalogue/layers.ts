import type { Topic } from '../language.ts';

export const LAYERS = {} as const satisfies Topic;
