import vm from 'node:vm';
import { TemplateError } from '../../jinja/errors';

/** Hands out stand-ins for what takes waiting, as the interpreter cannot wait. */
interface Supplier {
  /** Fetches all that got a stand-in, and says whether there was any. */
  settle: () => Promise<boolean>;
}

/**
 * Renders until a pass has had every file and every address that it asked for.
 * @param timeout Milliseconds, after which a pass is stopped with an error.
 */
export async function untilSettled<T>(
  suppliers: Supplier[],
  pass: () => T,
  timeout?: number,
): Promise<T> {
  for (;;) {
    let result: T | TemplateError;
    try {
      result = timeout ? (vm.runInNewContext('pass()', { pass }, { timeout }) as T) : pass();
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      result = error;
    }
    const settled = await Promise.all(suppliers.map((supplier) => supplier.settle()));
    if (settled.includes(true)) continue;
    if (result instanceof TemplateError) throw result;
    return result;
  }
}
