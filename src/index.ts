export { z } from 'zod';
export { ANONYMOUS, type Caller, type Identity, operator, type PolicyRequest } from './access/identity.ts';
export { type AccessPolicy, BaseAccessPolicy, type Executor } from './access/policy.ts';
export type { ActionRequest } from './actions/request.ts';
export type { ActionResult, Link, Message } from './actions/result.ts';
export { runAction } from './actions/run-action.ts';
export { Failure, type FailureBody, type FailureCode } from './common/failure.ts';
export { createApp } from './http/app.ts';
export type { App } from './http/context.ts';
export type { Report, Violation } from './imports/report/report.ts';
export type {
  ProcessContext,
  ProcessDefinition,
  ProcessProvider,
  ProviderFactory,
  ProviderInterface,
} from './processes/modules/definition.ts';
export { openRuntime, type Runtime } from './runtime/runtime.ts';
export { loadSettings } from './settings/load.ts';
export type { Settings, SettingsInput } from './settings/schema.ts';
export { Upload } from './tabular/upload.ts';
