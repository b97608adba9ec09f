import type { Topic } from '../language.ts';

export const PAGE = {} as const satisfies Topic;
