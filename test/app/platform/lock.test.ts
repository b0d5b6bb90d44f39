import { expect, test, vi } from 'vitest';
import { tryLock } from '../../../app/platform/lock';
import { scratch } from '../../support/files';

test.each(['home', 'long'.repeat(40)])(
  'of those who race for a lock, one gets it',
  async (home) => {
    const { at } = scratch();
    vi.stubEnv('SYSDECK_HOME', at(home));
    const other = await tryLock(at('other.yaml'));
    for (let round = 0; round < 5; round++) {
      const results = await Promise.all([1, 2, 3].map(() => tryLock(at('rules.yaml'))));
      const winners = results.filter(Boolean);
      expect(winners).toHaveLength(1);
      await winners[0]();
    }
    await other();
  },
);
