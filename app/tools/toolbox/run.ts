import { smallTools, type ToolName } from '../../contract/small-tools';
import type { Entries } from '../../contract/small-tools/declare';
import type { Outcome, ToolContext, ToolFunction } from './tool';
import { checkEntries } from './values';

/** Each tool's function. The type makes a missing or mismatched one a compile error. */
const functions: { [Name in ToolName]: () => Promise<{ run: ToolFunction<Name> }> } = {
  base64: () => import('./tools/base64'),
  'binary-conv': () => import('./tools/binary-conv'),
  catn: () => import('./tools/catn'),
  color: () => import('./tools/color'),
  cron: () => import('./tools/cron'),
  diff: () => import('./tools/diff'),
  epoch: () => import('./tools/epoch'),
  exclip: () => import('./tools/exclip'),
  hex: () => import('./tools/hex'),
  hhash: () => import('./tools/hhash'),
  'html-embed': () => import('./tools/html-embed'),
  hz: () => import('./tools/hz'),
  'indent-replace': () => import('./tools/indent-replace'),
  'ip-ext': () => import('./tools/ip-ext'),
  'json-indent': () => import('./tools/json-indent'),
  jwt: () => import('./tools/jwt'),
  'kernel-conf-check': () => import('./tools/kernel-conf-check'),
  'openssl-fingerprint': () => import('./tools/openssl-fingerprint'),
  passgen: () => import('./tools/passgen'),
  primes: () => import('./tools/primes'),
  pysort: () => import('./tools/pysort'),
  qr: () => import('./tools/qr'),
  regex: () => import('./tools/regex'),
  'someml-indent': () => import('./tools/someml-indent'),
  'ssh-fingerprint': () => import('./tools/ssh-fingerprint'),
  'ssh-keyparse': () => import('./tools/ssh-keyparse'),
  subnet: () => import('./tools/subnet'),
  urlencode: () => import('./tools/urlencode'),
  urlparse: () => import('./tools/urlparse'),
  uuid: () => import('./tools/uuid'),
};

/** Checks what was entered against the tool's declaration, and runs the tool. */
export async function runTool(
  name: ToolName,
  entries: Entries,
  context: ToolContext,
): Promise<Outcome> {
  const values = checkEntries(smallTools[name], entries);
  const { run } = await functions[name]();
  // The values were just built from the declaration that gives the function its type.
  return run(values as never, context);
}
