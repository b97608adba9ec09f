import type { Topic } from '../language.ts';

export const ACCESS = {} as const satisfies Topic;
