import { scimContract } from '../../../../app/contract/scim';
import { clientFor } from '../../../lib/engine';

export const scim = clientFor(scimContract);
