// What passes between the server and a GDAL thread.

/** A run of bytes in a file that the server holds open. Threads share descriptors, so no path is needed. */
export interface Place {
  fd: number;
  start: number;
  size: number;
}

/** The only drivers that may open a file. Others, such as VRT and GML, follow references to further files. */
export type Driver = 'GPKG' | 'ESRI Shapefile' | 'FlatGeobuf' | 'MapInfo File' | 'OpenFileGDB' | 'DXF' | 'GeoJSON';

export interface Dataset {
  driver: Driver;
  /** All that GDAL can see, by relative path. */
  files: Record<string, Place>;
  /** The file or folder to open. */
  path: string;
  openOptions?: string[];
}

export interface Output {
  fd: number;
  /** Its extension tells GDAL that a file is meant, and not a folder. */
  name: string;
  mostBytes: number;
  /** It is read while it grows, so what has been written is never changed. */
  isFollowed?: boolean;
}

export type Task =
  /** As `ogrinfo -json`. Each byte of the answer is one character, since names need not be UTF-8. */
  | { kind: 'describe'; dataset: Dataset; args: string[] }
  /** Describes an empty shapefile copy, because only that driver looks a CRS up by its parameters. */
  | { kind: 'identify'; dataset: Dataset; args: string[] }
  /** Queries PROJ's own database of reference systems. */
  | { kind: 'searchCrs'; sql: string }
  /** As `ogr2ogr`. */
  | { kind: 'convert'; dataset: Dataset; args: string[]; output: Output };

export type Trouble = 'error' | 'memory' | 'outputSize' | 'storage';

export type Answer =
  | { kind: 'written'; bytes: number }
  | { kind: 'done'; text: string }
  | { kind: 'failed'; trouble: Trouble; message: string };

/** What GDAL's own memory may take in one thread. */
export const GDAL_MEMORY_BYTES = 512 * 2 ** 20;
