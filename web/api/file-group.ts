const MAIN_FILE = /\.(shp|tab|mif)$/i;

/** The files of one shapefile or MapInfo table. They count as one file, and each is sent as a part of its own. */
export class FileGroup extends File {
  readonly members: readonly File[];

  constructor(main: File, members: File[]) {
    super(members, main.name);
    this.members = members;
  }
}

/** Undefined unless the files belong together. */
export function asOneFile(files: File[]): File | undefined {
  if (files.length === 1) return files[0];
  const main = files.find(({ name }) => MAIN_FILE.test(name));
  const stem = main?.name.replace(MAIN_FILE, '.').toLowerCase();
  const belongTogether = stem && files.every(({ name }) => name.toLowerCase().startsWith(stem));
  return main && belongTogether ? new FileGroup(main, files) : undefined;
}
