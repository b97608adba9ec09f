import { ENGLISH } from './words-en.ts';
import { FRENCH } from './words-fr.ts';

/** The server has chosen the page's language. */
export const words = document.documentElement.lang === 'fr' ? FRENCH : ENGLISH;
