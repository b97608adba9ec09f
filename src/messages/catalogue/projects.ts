import type { Topic } from '../language.ts';

export const PROJECTS = {} as const satisfies Topic;
