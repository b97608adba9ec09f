import { Failure } from '../../common/failure.ts';
import { phrase, type Wording } from '../../messages/phrase.ts';
import type { Action } from '../../projects/action.ts';
import type { JsonPath } from '../../projects/source-file.ts';

export class SettingsFailure extends Failure {
  /** Where the mistake lies, within `import`. */
  readonly path: JsonPath;
  readonly reason: Wording;

  constructor(action: Action, path: JsonPath, reason: Wording) {
    super('invalid_action', phrase('importSettings.wrong', { action: action.name, reason }));
    this.path = path;
    this.reason = reason;
  }
}
