import { isIP } from 'node:net';
import { z } from 'zod';
import { explainedBy } from '../common/schema-issues.ts';

const MIB = 2 ** 20;
/** Node's timers cannot wait longer. */
const LONGEST_SECONDS = 2_000_000;

const count = (fallback: number) => z.int().positive().default(fallback);
const seconds = (fallback: number) => z.number().positive().max(LONGEST_SECONDS).default(fallback);
const names = (...fallback: string[]) => z.array(z.string().min(1)).default(fallback);
const webUrl = z.url({ protocol: /^https?$/ });
/** Relative to the settings file, when it is given there. */
const path = z.string().min(1).meta({ isPath: true });
const network = z
  .string()
  .refine(
    (text) => /^[^/]+(\/\d{1,3})?$/.test(text) && isIP(text.split('/')[0] as string),
    explainedBy('settings.writeNetwork'),
  );

export const settingsSchema = z.strictObject({
  projects: path.default('projects'),
  database: z.string().min(1).optional(),
  data_dir: path.default('.qgs-actions'),
  log_level: z.enum(['debug', 'info', 'warn', 'error', 'silent']).optional(),
  server: z
    .strictObject({
      port: z.int().min(0).max(65_535).default(8080),
      bind: z.string().min(1).default('127.0.0.1'),
      workers: z.int().min(0).max(256).default(2),
      public_url: webUrl.optional(),
      cors_origins: names(),
      allowed_hosts: names(),
      content_security_policy: z.string().optional(),
      tls_certificate: path.optional(),
      tls_key: path.optional(),
    })
    .prefault({}),
  services: z
    .record(z.string(), z.string().regex(/^(default$|postgres(ql)?:\/\/)/, explainedBy('settings.writeService')))
    .default({}),
  limits: z
    .strictObject({
      file_bytes: count(1024 * MIB),
      columns: z.int().positive().max(1500).default(1000),
      cell_bytes: count(16 * MIB),
      unpacked_bytes: count(1024 * MIB),
      nesting: count(64),
      request_bytes: count(32 * MIB),
      answer_bytes: count(64 * MIB),
      uploads: count(32),
      features: count(10_000),
      map_features: count(10_000),
      action_seconds: seconds(30),
      import_seconds: seconds(3600),
      rejected_rows_seconds: count(86_400),
      drafts: count(50),
      draft_bytes: count(2048 * MIB),
      draft_seconds: count(14 * 86_400),
      pool_size: z.int().min(2).default(10),
      pool_wait_seconds: seconds(5),
    })
    .prefault({}),
  access: z
    .strictObject({
      import_groups: names('admins', 'publishers'),
      admin_groups: names('admins'),
      trusted_proxies: z.array(network).default([]),
      rules_file: path.optional(),
      session_seconds: count(12 * 3600),
      repositories: z.record(z.string(), z.array(z.string())).default({}),
      oidc: z
        .strictObject({
          issuer: z.string().min(1),
          audience: z.string().min(1),
          jwks_url: webUrl.optional(),
          jwks_file: path.optional(),
          login_claim: z.string().default('preferred_username'),
          groups_claim: z.string().default('groups'),
        })
        .refine((oidc) => !oidc.jwks_url !== !oidc.jwks_file, explainedBy('settings.oneKeySource'))
        .optional(),
    })
    .prefault({}),
  lizmap: z
    .strictObject({
      url: webUrl.optional(),
      config_dir: path.optional(),
      overridable_options: z.boolean().default(false),
    })
    .refine(({ url, config_dir }) => !url === !config_dir, explainedBy('lizmap.urlAndFolder'))
    .prefault({}),
  access_policy: z
    .strictObject({
      policy_class: path.meta({ isPath: true, isModule: true }).optional(),
      config: z.record(z.string(), z.unknown()).default({}),
    })
    .prefault({}),
  jobs: z
    .strictObject({
      timeout_seconds: seconds(1800),
      expire_seconds: count(86_400),
      max_expire_seconds: count(7 * 86_400),
      queue_size: count(1000),
      lost_after_seconds: z.number().min(2).max(LONGEST_SECONDS).default(30),
      open_by_id: z.boolean().default(false),
      admin_realm: z.string().min(16).optional(),
    })
    .prefault({}),
  processes: z
    .strictObject({
      modules: z.array(path.meta({ isPath: true, isModule: true })).default([]),
      allowed_hosts: names(),
      fetch_bytes: count(100 * MIB),
      fetch_seconds: seconds(60),
    })
    .prefault({}),
  qgis: z
    .strictObject({
      server_url: z.url({ protocol: /^https?$/ }).optional(),
      expose: names(),
      providers_path: path.optional(),
      command: z.string().optional(),
      groups: z.array(z.string()).optional(),
      allow_anonymous: z.boolean().default(false),
      allow_expressions: z.boolean().default(false),
      vector_extension: z.string().regex(/^\w+$/).default('gpkg'),
      raster_extension: z.string().regex(/^\w+$/).default('tif'),
      wms_response_uri: z.string().optional(),
    })
    .prefault({}),
});

export type Settings = z.infer<typeof settingsSchema>;
export type SettingsInput = z.input<typeof settingsSchema>;
