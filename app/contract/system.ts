import { z } from 'zod';
import { call, event, nothing } from './define';
import { baseline, type Dashboard, type Library, type Verification } from './system-files';

// Sizes are in bytes throughout.

/** How far back the charts reach. */
export const HISTORY_MS = 120_000;

/** Of a command line in a list. */
export const MAX_COMMAND_CHARACTERS = 2000;

export interface Memory {
  /** What programs could still take, counting caches that the system would give up. */
  free: number;
  total: number;
  swapUsed: number;
  swapTotal: number;
}

/** Bytes moved since the system started: read or received, and written or sent. */
export interface Traffic {
  name: string;
  in: number;
  out: number;
}

/** In milliseconds. */
export interface CpuTime {
  busy: number;
  total: number;
}

/** Counters rather than rates, so that the engine keeps no state and no timer for the charts. */
export interface Vitals {
  at: number;
  uptimeMs: number;
  /** Summed over the cores, and for each. */
  cpu: CpuTime & { cores: number; each: CpuTime[] };
  /** Over 1, 5 and 15 minutes; absent on Windows. */
  load?: number[];
  memory: Memory;
  disks: Traffic[];
  /** Without loopback. */
  networks: Traffic[];
}

export interface FileSystem {
  mount: string;
  device: string;
  type: string;
  used: number;
  free: number;
}

export interface NetworkInterface {
  name: string;
  up: boolean;
  addresses: string[];
  mac: string;
}

export interface Battery {
  percent: number;
  plugged: boolean;
  charging: boolean;
  minutesLeft?: number;
}

/** What changes slowly. A machine without sensors or a battery has empty lists. */
export interface Devices {
  hostname: string;
  system: string;
  fileSystems: FileSystem[];
  interfaces: NetworkInterface[];
  temperatures: { label: string; celsius: number }[];
  batteries: Battery[];
}

export interface Usage {
  /** Percent of all cores together. */
  cpu: number;
  memory: number;
  /** Bytes a second, from and to disks; absent where the system does not tell. */
  read?: number;
  written?: number;
}

export interface Process extends Usage {
  pid: number;
  /** Tells it from a later process with the same id. */
  started: string;
  parent: number;
  name: string;
  user: string;
  command: string;
}

export interface FoundProcess extends Process {
  /** The port or path by which the search found it. */
  holds?: string;
  /** It is listed only to complete the tree. */
  isAncestor?: boolean;
}

export type Busiest = Record<'cpu' | 'memory' | 'disk', Process[]>;

export interface ProcessPoint extends Usage {
  at: number;
}

export interface Endpoint {
  address: string;
  port: number;
}

export interface Socket extends Endpoint {
  protocol: 'tcp' | 'udp';
  /** Absent while it listens. */
  peer?: Endpoint;
}

export interface ListeningPort extends Omit<Socket, 'peer'> {
  /** Absent where the system does not tell, as for other users' processes. */
  owner?: WatchedProcess & ProcessKey;
}

export interface OpenFile {
  fd: number;
  path: string;
  mode: 'read' | 'write' | 'read and write';
  /** Absent for a folder or a device. */
  size?: number;
  deleted: boolean;
  isLog: boolean;
}

/** What is optional is absent for other users' processes, and on systems other than Linux. */
export interface ProcessDetails {
  process: Process;
  argv: string[];
  startedAt: number;
  parent?: Process;
  children: Found<Process>;
  history: ProcessPoint[];
  program?: string;
  folder?: string;
  state?: string;
  threads?: number;
  /** The system service that it belongs to. */
  unit?: string;
  sockets?: Found<Socket>;
  files?: Found<OpenFile>;
}

export interface Unit {
  name: string;
  /** Such as `active` or `failed`. */
  state: string;
  /** Such as `running` or `exited`. */
  detail: string;
  description: string;
}

export interface Package {
  name: string;
  version: string;
  manager: string;
  summary: string;
  size?: number;
}

/** The rows that hold every word searched for, or the first ones, out of `total`. */
export interface Found<Row> {
  rows: Row[];
  total: number;
  /** Why the list may be incomplete. */
  problems?: string[];
}

const processId = z.int32().positive();
const watchedProcess = z.object({ pid: processId, name: z.string() });
export type WatchedProcess = z.infer<typeof watchedProcess>;

/** Without `started`, it is whichever process has the id now. */
const processKey = z.object({ pid: processId, started: z.string().optional() });
export type ProcessKey = z.infer<typeof processKey>;

const stopRequest = watchedProcess.extend({ started: z.string(), force: z.boolean() });
export type StopRequest = z.infer<typeof stopRequest>;

const search = z.object({ words: z.string() });

export const systemContract = {
  name: 'system',
  calls: {
    vitals: call(nothing).returns<Vitals>(),
    devices: call(nothing).returns<Devices>(),
    processes: call(search.extend({ tree: z.boolean().optional() })).returns<Found<FoundProcess>>(),
    busiest: call(nothing).returns<Busiest>(),
    /** Null once the process has ended. */
    details: call(processKey).returns<ProcessDetails | null>(),
    environment: call(processKey.required()).returns<[name: string, value: string][]>(),
    /** Sends SIGTERM, or with `force` SIGKILL, and tells whether the process then ended. */
    stop: call(stopRequest).returns<boolean>(),
    units: call(search).returns<Found<Unit>>(),
    /** None where there is no systemd. */
    failedUnits: call(nothing).returns<Unit[]>(),
    ports: call(search).returns<Found<ListeningPort>>(),
    packages: call(search).returns<Found<Package>>(),
    /** Checks the files of one package, or with no name of all. */
    verify: call(z.object({ name: z.string() })).returns<Verification>(),
    /** A folder that no package owns is given without what it holds. */
    unowned: call(z.object({ folders: z.array(z.string()) })).returns<Found<string>>(),
    libraries: call(z.object({ program: z.string() })).returns<Found<Library>>(),
    dashboard: call(nothing).returns<Dashboard>(),
    saveBaseline: call(baseline.nullable()).returns(),
    watched: call(nothing).returns<WatchedProcess[]>(),
    /** Notifies when the process ends, with or without a window. */
    watch: call(watchedProcess).returns(),
    unwatch: call(z.object({ pid: processId })).returns(),
  },
  events: {
    watched: event<WatchedProcess[]>(),
  },
};
