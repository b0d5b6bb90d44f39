import type { Operator, Report } from '../../contract/scim';
import { Failure } from '../../platform/errors';
import { stoppableJob } from '../../platform/sync-job';
import { serveTasks, type TaskContext } from '../../platform/workers';
import { planAdoption } from './adopt';
import { check, faultOf, type CheckOptions } from './check';
import { mend } from './mend';
import { openRepository } from './repository';

type CheckRequest = CheckOptions & { folder: string };
type AdoptRequest = { folder: string; files: string[]; operator: Operator };
type Stoppable = { stop: Int32Array };

async function adoptionFor({ folder, files, operator }: AdoptRequest) {
  const repository = await openRepository(folder);
  return planAdoption(repository, { files, operator, destination: { folder } });
}

export const scimTasks = serveTasks({
  async check(request: CheckRequest): Promise<Report> {
    const repository = await openRepository(request.folder);
    const { root, links } = repository;
    if (!links.saved) return { root, started: false, entries: 0, faults: [] };
    const { entries, findings } = await check(repository, request);
    return { root, started: true, entries, faults: findings.map(faultOf) };
  },
  async mend(request: CheckRequest & Stoppable & { ids: string[] }, { progress }: TaskContext) {
    const repository = await openRepository(request.folder);
    const { findings } = await check(repository, request);
    const chosen = findings.filter((finding) => request.ids.includes(faultOf(finding).id));
    if (chosen.length < request.ids.length) {
      throw new Failure('files have changed since they were checked, so nothing was mended');
    }
    return mend(repository, chosen, stoppableJob(request.stop, progress));
  },
  planAdoption: async (request: AdoptRequest) => (await adoptionFor(request)).lines,
  adopt: async (request: AdoptRequest & Stoppable, { progress }: TaskContext) =>
    (await adoptionFor(request)).run(stoppableJob(request.stop, progress)),
});
