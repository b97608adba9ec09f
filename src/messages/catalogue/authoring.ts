import type { Topic } from '../language.ts';

export const AUTHORING = {} as const satisfies Topic;
