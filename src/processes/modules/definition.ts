import type { z } from 'zod';

export interface ProcessContext {
  /** Files written here are kept with the job. */
  folder: string;
  login: string;
  groups: string[];
  progress(percent: number, message?: string): void;
  log(line: string): void;
  /** Runs another process of this module by its `provider:name`, hidden ones included. */
  run(processId: string, inputs: Record<string, unknown>): Promise<Record<string, unknown>>;
}

/**
 * Each key of `inputs` and `outputs` is a parameter. `.meta({ title, description })` describes it,
 * `.meta({ hidden: true })` keeps it from clients, and `z.string().meta({ mediaType })` makes it the path of a file.
 */
export interface ProcessDefinition<
  Inputs extends z.ZodObject = z.ZodObject,
  Outputs extends z.ZodObject = z.ZodObject,
> {
  id: string;
  title?: string;
  description?: string;
  hidden?: boolean;
  inputs: Inputs;
  outputs: Outputs;
  execute(inputs: z.output<Inputs>, context: ProcessContext): z.input<Outputs> | Promise<z.input<Outputs>>;
}

export interface ProcessProvider {
  /** Names the service, and starts each process id. */
  id: string;
  title?: string;
  /** The groups that may use it. Default: everybody. */
  groups?: string[];
  processes: ProcessDefinition[];
}

export interface ProviderInterface {
  /** A provider that is not exposed serves only the module's other processes. */
  registerProvider(provider: ProcessProvider, expose?: boolean): void;
  z: typeof z;
}

/** A module's default export. */
export type ProviderFactory = (iface: ProviderInterface) => unknown;
