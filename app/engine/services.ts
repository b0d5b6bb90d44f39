import type { Service } from '../platform/service';

export interface ServiceEntry {
  load: () => Promise<{ service: Service }>;
  /** Starts with the engine rather than at its first call, for work that needs no window. */
  eager?: boolean;
}

/** Every tool's service, under its contract's name. */
export const services: Record<string, ServiceEntry> = {
  logs: { load: () => import('../tools/logs/service') },
  rules: { load: () => import('./rules-service'), eager: true },
  wait: { load: () => import('../tools/wait/service'), eager: true },
  system: { load: () => import('../tools/system/service') },
  scim: { load: () => import('../tools/scim/service') },
  files: { load: () => import('../tools/files/service') },
  crypt: { load: () => import('../tools/crypt/service') },
  wgets: { load: () => import('../tools/wgets/service') },
  media: { load: () => import('../tools/media/service') },
  templates: { load: () => import('../tools/templates/service') },
  data: { load: () => import('../tools/data/service') },
  toolbox: { load: () => import('../tools/toolbox/service') },
  shell: { load: () => import('../tools/shell/service') },
};
