// A provider of processes. Name this file in the settings: [processes] modules = ["./text-provider.mjs"]
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** @type {import('qgs-actions').ProviderFactory} */
export default function factory({ registerProvider, z }) {
  const numberLines = {
    id: 'number-lines',
    title: 'Number the lines of a text',
    inputs: z.object({
      text: z.string().meta({ title: 'A text file', mediaType: 'text/plain' }),
      first: z.int().min(0).default(1).meta({ title: 'The first number' }),
      separator: z.string().default(': ').meta({ hidden: true }),
    }),
    outputs: z.object({
      count: z.int().meta({ title: 'How many lines it has' }),
      numbered: z.string().meta({ title: 'The numbered text', mediaType: 'text/plain' }),
    }),
    async execute({ text, first, separator }, { folder, log }) {
      const lines = (await readFile(text, 'utf8')).split('\n');
      log(`Read ${lines.length} lines`);
      await writeFile(join(folder, 'numbered.txt'), lines.map((line, at) => first + at + separator + line).join('\n'));
      return { count: lines.length, numbered: 'numbered.txt' };
    },
  };
  registerProvider({ id: 'text', title: 'Text tools', processes: [numberLines] }, true);
}
