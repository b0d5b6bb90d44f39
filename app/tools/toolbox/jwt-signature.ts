import { createPublicKey, type JsonWebKey, type KeyObject } from 'node:crypto';
import { compactVerify, errors } from 'jose';
import { reasonOf } from '../../platform/errors';
import { FieldError, visible } from './tool';

type Jwk = JsonWebKey & { kid?: string; keys?: Jwk[] };

interface Candidate {
  key: KeyObject | Uint8Array;
  /** How the key was read, where there was a choice. */
  remark?: string;
}

function jwksIn(text: string): Jwk[] | undefined {
  try {
    const json = JSON.parse(text) as Jwk;
    return json.keys ?? (json.kty ? [json] : undefined);
  } catch {
    return undefined;
  }
}

function candidatesIn(text: string, algorithm: string, keyId: unknown): Candidate[] {
  const jwks = jwksIn(text);
  if (jwks) {
    const named = jwks.filter(({ kid }) => kid === keyId);
    return (named.length > 0 ? named : jwks).map((jwk) => ({
      key: jwk.k ? Buffer.from(jwk.k, 'base64url') : createPublicKey({ key: jwk, format: 'jwk' }),
      remark: jwk.kid && `by the key ${visible(jwk.kid)}`,
    }));
  }
  // A public key is never tried as an HMAC secret: anyone could have signed with it.
  if (text.includes('-----BEGIN ')) return [{ key: createPublicKey(text) }];
  if (!algorithm.startsWith('HS')) throw new Error('it is not PEM, a JWK or a JWKS');
  const secret = text.replace(/\r?\n$/, '');
  const decoded = { key: Buffer.from(secret, 'base64'), remark: 'with the secret read as base64' };
  return [{ key: Buffer.from(secret) }, ...(/^[\w+/-]{2,}={0,2}$/.test(secret) ? [decoded] : [])];
}

/** Whether a key in the text signed the token. A key of the wrong kind is an error. */
export async function checkSignature(
  token: string,
  { alg, kid }: Record<string, unknown>,
  keyText: string,
): Promise<{ valid: boolean; remark?: string }> {
  const algorithm = visible(String(alg));
  if (algorithm.toLowerCase() === 'none') return { valid: false };
  try {
    let mismatched = false;
    let unusable: unknown = new Error('it holds no key');
    for (const { key, remark } of candidatesIn(keyText, algorithm, kid)) {
      try {
        await compactVerify(token, key);
        return { valid: true, remark };
      } catch (error) {
        if (error instanceof errors.JWSSignatureVerificationFailed) mismatched = true;
        else unusable = error;
      }
    }
    if (mismatched) return { valid: false };
    throw unusable;
  } catch (error) {
    throw new FieldError('key', `this cannot check ${algorithm}: ${reasonOf(error)}`, 1);
  }
}
