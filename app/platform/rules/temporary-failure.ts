import { Failure } from '../errors';

/** A failure of an action that may pass, such as an outage. The action is tried again later. */
export class TemporaryFailure extends Failure {
  /** @param retryAfterMs How long the other side asked to be left alone. */
  constructor(
    message: string,
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}
