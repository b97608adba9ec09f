import type { Topic } from '../language.ts';

export const IMPORTS = {} as const satisfies Topic;
