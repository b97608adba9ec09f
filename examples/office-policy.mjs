// An access policy that serves everything under a prefix, and keeps some processes for some groups.
//
//   [access_policy]
//   policy_class = "./office-policy.mjs#OfficePolicy"
//   config = { prefix = "/office", closed_services = ["archive"], reserved = { ":import" = "surveyors" } }
import { BaseAccessPolicy, z } from 'qgs-actions';

export class OfficePolicy extends BaseAccessPolicy {
  static Config = z.strictObject({
    prefix: z.string().startsWith('/'),
    closed_services: z.array(z.string()).default([]),
    /** Part of a process id -> the group that alone may run such processes. */
    reserved: z.record(z.string(), z.string()).default({}),
  });

  prefix = this.config.prefix;

  servicePermission(_request, service) {
    return !this.config.closed_services.includes(service);
  }

  executePermission({ identity }, _service, processId) {
    const rules = Object.entries(this.config.reserved).filter(([part]) => processId.includes(part));
    return rules.every(([, group]) => identity.groups.includes(group));
  }

  /** Marks each link, so that the office's proxy can tell them from others. */
  formatPath(request, path, service, project, { query } = {}) {
    return super.formatPath(request, path, service, project, { query: { ...query, via: 'office' } });
  }
}
