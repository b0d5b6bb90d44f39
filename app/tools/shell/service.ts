import { settings } from '../../contract/settings';
import { shellContract } from '../../contract/shell';
import { resolveUserPath } from '../../platform/places';
import { defineService } from '../../platform/service';
import { describeFile, listFolder } from './browse';
import { measureStoredData } from './stored-data';

export const service = defineService(shellContract, async (context) => {
  const stored = await context.settings;
  return {
    handlers: {
      settings: () => stored.value,
      updateSettings: (change) => stored.set(settings.parse({ ...stored.value, ...change })),
      storedData: (_, { signal }) => measureStoredData(signal),
      list: (input) => listFolder(resolveUserPath(input.path ?? '.')),
      describe: ({ paths }) => Promise.all(paths.map(resolveUserPath).map(describeFile)),
      takePending: context.takePending,
    },
    dispose: () => stored.flush(),
  };
});
