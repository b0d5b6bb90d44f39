import type { Hint, Problem } from '../../contract/templates';
import { Failure } from '../../platform/errors';
import type { Stamps } from './inputs';

/** A render that failed. Changing one of the files in `read` may mend it. */
export class RenderFailure extends Failure {
  constructor(
    message: string,
    readonly read: Stamps,
    readonly hint?: Hint,
  ) {
    super(message);
  }
}

export interface Rendering {
  text: string;
  warnings: Problem[];
  hint?: Hint;
  read: Stamps;
}
