import type { Settings } from '../settings/schema.ts';
import { LizmapConfiguration } from './configuration.ts';

/** The Lizmap that we stand beside. */
export interface Lizmap {
  url: string;
  configuration: LizmapConfiguration;
}

/** Undefined unless `[lizmap]` names one. */
export function lizmapOf({ lizmap: { url, config_dir } }: Settings): Lizmap | undefined {
  return url && config_dir ? { url, configuration: new LizmapConfiguration(config_dir) } : undefined;
}
