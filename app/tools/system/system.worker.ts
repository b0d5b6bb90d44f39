// On a large server these take thousands of reads, which the engine should not wait for.
import { serveTasks } from '../../platform/workers';
import { readDetails, readEnvironment } from './processes/details';
import { findBusiest, findPorts, findProcesses } from './processes/search';
import { readVitals } from './vitals';

export const tasks = serveTasks({
  vitals: readVitals,
  processes: findProcesses,
  busiest: findBusiest,
  ports: findPorts,
  details: readDetails,
  environment: readEnvironment,
});
