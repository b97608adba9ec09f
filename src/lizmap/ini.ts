// Lizmap's configuration files, read as PHP reads them. The package `ini` would cut a password at `#`, and a
// section's name at a dot.

export type IniSections = Map<string, Map<string, string>>;

const SECTION = /^\[([^\]]*)\]/;
const ENTRY = /^([^\s;=][^=]*?)\s*=\s*(.*)$/;
const DOUBLE_QUOTED = /^"((?:[^"\\]|\\.)*)"/;
const SINGLE_QUOTED = /^'([^']*)'/;

function readValue(text: string): string {
  const escaped = DOUBLE_QUOTED.exec(text)?.[1];
  if (escaped !== undefined) return escaped.replace(/\\(["\\$])/g, '$1');
  return SINGLE_QUOTED.exec(text)?.[1] ?? text.replace(/;.*/, '').trim();
}

export function parseIni(text: string): IniSections {
  const sections: IniSections = new Map();
  let section = new Map<string, string>();
  for (const line of text.split(/[\r\n]+/).map((untrimmed) => untrimmed.trim())) {
    const name = SECTION.exec(line)?.[1];
    if (name !== undefined) {
      section = new Map();
      sections.set(name.trim(), section);
      continue;
    }
    const [, key, value = ''] = ENTRY.exec(line) ?? [];
    if (key) section.set(key, readValue(value));
  }
  return sections;
}
