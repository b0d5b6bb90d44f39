import { mediaContract } from '../../../app/contract/media';
import { clientFor } from '../../lib/engine';

export const media = clientFor(mediaContract);
