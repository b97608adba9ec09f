import { Failure } from '../../common/failure.ts';
import type { Wording } from '../../messages/phrase.ts';
import { InputFailure } from '../../processes/inputs.ts';
import { element, ows, type Xml } from './xml.ts';

type ExceptionCode =
  | 'MissingParameterValue'
  | 'InvalidParameterValue'
  | 'VersionNegotiationFailed'
  | 'OperationNotSupported'
  | 'FileSizeExceeded'
  | 'NoApplicableCode';

/** Something wrong in the protocol's own parameters. */
export class WpsFailure extends Failure {
  readonly exceptionCode: ExceptionCode;
  readonly locator?: string;

  constructor(exceptionCode: ExceptionCode, locator: string | undefined, detail: Wording) {
    super('invalid_request', detail);
    this.exceptionCode = exceptionCode;
    this.locator = locator;
  }
}

function classify(failure: Failure): { exceptionCode: ExceptionCode; locator?: string } {
  if (failure instanceof WpsFailure) return { exceptionCode: failure.exceptionCode, locator: failure.locator };
  if (failure instanceof InputFailure) {
    return {
      exceptionCode: failure.isMissing ? 'MissingParameterValue' : 'InvalidParameterValue',
      locator: failure.input,
    };
  }
  if (failure.code === 'process_not_found') return { exceptionCode: 'InvalidParameterValue', locator: 'identifier' };
  if (failure.code === 'limit_exceeded') return { exceptionCode: 'FileSizeExceeded' };
  return {
    exceptionCode: failure.status === 400 || failure.status === 422 ? 'InvalidParameterValue' : 'NoApplicableCode',
  };
}

export function statusOf(failure: Failure): Failure['status'] | 501 {
  const { exceptionCode } = classify(failure);
  if (exceptionCode === 'NoApplicableCode') return failure.status;
  return exceptionCode === 'OperationNotSupported' ? 501 : 400;
}

export function exceptionOf(failure: Failure, ...texts: string[]): Xml {
  return element(
    'ows:Exception',
    classify(failure),
    texts.map((text) => ows('ExceptionText', text)),
  );
}
