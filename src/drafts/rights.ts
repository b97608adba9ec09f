// Who may do what with a draft.
import { isDeepStrictEqual } from 'node:util';
import { denial } from '../access/denial.ts';
import type { Caller } from '../access/identity.ts';
import { needsApproval } from '../actions/approval.ts';
import { actionsNamed, openProject } from '../actions/resolve.ts';
import { Failure } from '../common/failure.ts';
import { commaList, isUuid } from '../common/text.ts';
import { findLayer } from '../layers/layer-data.ts';
import { phrase } from '../messages/phrase.ts';
import type { Action } from '../projects/action.ts';
import type { ProjectName } from '../projects/catalog.ts';
import type { Project } from '../projects/project.ts';
import { type Draft, type DraftHead, draftNotFound, isEditable } from './draft.ts';
import { recoverIfLost } from './end-import.ts';
import type { Inspection } from './inspection.ts';
import type { DraftServices } from './services.ts';
import { findDraft, updateDraft } from './store.ts';
import { requestJson } from './uploads.ts';

export interface DraftAddress extends ProjectName {
  id: string;
}

export interface Rights {
  /** Absent when the project no longer has it. */
  action?: Action;
  isOwner: boolean;
  /** The owner may still run the action. */
  mayRun: boolean;
  /** The caller is one of those who decide on it, and is not its sender. */
  isApprover: boolean;
  isAdministrator: boolean;
  needsApproval: boolean;
}

/** A draft, and a caller who has some right to it. */
export interface Visit {
  services: DraftServices;
  caller: Caller;
  project: Project;
  draft: Draft;
  rights: Rights;
}

async function actionOf(services: DraftServices, project: Project, draft: DraftHead): Promise<Action | undefined> {
  const { name, layerId, featureId } = draft.request.call;
  const offered = (await actionsNamed(services, project, name)).filter((action) =>
    layerId === undefined ? action.scope === 'project' : action.layers.includes(layerId),
  );
  return offered.find(({ scope }) => (scope === 'feature') === (featureId !== undefined));
}

export async function rightsTo(
  services: DraftServices,
  caller: Caller,
  project: Project,
  draft: DraftHead,
): Promise<Rights> {
  const { access } = services;
  const action = await actionOf(services, project, draft);
  const isOwner = !caller.isOperator && (await access.owns(caller, draft));
  const isSender = caller.isOperator ? caller.identity.login === draft.login : isOwner;
  const target = project.layers.get(draft.layer_id);
  const seesTarget = !!target && access.maySee(caller, target);
  const { groups, authenticated } = caller.identity;
  const isMember = authenticated && !!action?.import?.approval_groups?.some((group) => groups.includes(group));
  const clicked = project.layers.get(draft.request.call.layerId ?? '');
  return {
    action,
    isOwner,
    mayRun: isOwner && !!action && (await access.mayRun(caller, project, action, clicked)),
    isApprover: !isSender && draft.submitted_at !== null && (!!caller.isOperator || (isMember && seesTarget)),
    isAdministrator: access.isAdministrator(caller) && (seesTarget || !target),
    needsApproval: !!action && needsApproval(action, draft.request.caller),
  };
}

function haveSameRights(one: Caller, other: Caller): boolean {
  const standingOf = ({ identity, lizmap }: Caller): unknown => [identity.groups, lizmap?.rights];
  return isDeepStrictEqual(standingOf(one), standingOf(other));
}

/**
 * Lizmap, a proxy or an OIDC provider cannot be asked about a user who is away. So a draft takes its sender's rights
 * anew whenever they use it.
 */
async function withPresentSender(services: DraftServices, draft: Draft, caller: Caller): Promise<Draft> {
  const { databases } = services;
  if (haveSameRights(draft.request.caller, caller) || !isEditable(draft)) return draft;
  const { id, revision, status } = draft;
  const changes = { request: requestJson(draft.request.call, caller), checked_until: null, digest: null };
  const renewed = await updateDraft(databases.default, { id, revision, status }, changes);
  if (renewed) return renewed;
  const changedMeanwhile = await findDraft(databases.default, id);
  if (!changedMeanwhile) throw draftNotFound();
  return withPresentSender(services, changedMeanwhile, caller);
}

/** An owner who has lost the right to the action can only delete the draft. */
export async function visitDraft(
  services: DraftServices,
  caller: Caller,
  address: DraftAddress,
  purpose: 'use' | 'delete' = 'use',
): Promise<Visit> {
  const { databases, runningImports } = services;
  const project = await openProject(services, caller, address);
  let draft = runningImports.get(address.id)?.draft;
  if (!draft && isUuid(address.id)) {
    await databases.ensureInstalled(databases.default);
    draft = await findDraft(databases.default, address.id);
  }
  if (draft?.repository !== project.repository || draft.project !== project.name) throw draftNotFound();
  const rights = await rightsTo(services, caller, project, draft);
  const asOwner = purpose === 'delete' ? rights.isOwner : rights.mayRun;
  const asApprover = purpose === 'use' && rights.isApprover;
  if (!asOwner && !asApprover && !rights.isAdministrator) throw denial(caller, 'use this draft');
  draft = (await recoverIfLost(services, project, draft)) ?? draft;
  if (rights.mayRun) draft = await withPresentSender(services, draft, caller);
  return { services, caller, project, rights, draft };
}

export function requireOwner({ caller, rights }: Visit): void {
  if (!rights.mayRun) throw denial(caller, 'use this draft');
}

export function requireApprover({ caller, draft, rights }: Visit): void {
  if (rights.isApprover) return;
  const isSender = rights.isOwner || (caller.isOperator && caller.identity.login === draft.login);
  throw isSender ? new Failure('forbidden', phrase('drafts.ownDraft')) : denial(caller, 'approve this draft');
}

/** Whether the layer's filters let the caller see every stored row whose old values the draft shows. */
export function seesAllOf({ services, caller, project, draft, rights }: Visit, reach: Inspection['reach']): boolean {
  if (reach.length === 0) return true;
  const { login, areaNames } = services.access.rowLimit(caller, findLayer(project, draft.layer_id), 'read') ?? {};
  const isSameSender = rights.isOwner && haveSameRights(draft.request.caller, caller);
  return reach.every((value) => {
    // The sender's rows were held to the sender's area, which may be several polygons together.
    if (Array.isArray(value)) return !areaNames || isSameSender || value.some((name) => areaNames.includes(name));
    if (!login) return true;
    if (value === null) return false;
    return (login.multipleValues ? commaList(value) : [value]).some((name) => login.values.includes(name));
  });
}

export function outOfReach(): Failure {
  return new Failure('forbidden', phrase('drafts.outOfReach'));
}
