import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import { onTestFinished, vi } from 'vitest';

export function pretend(platform) {
  const real = Object.getOwnPropertyDescriptor(process, 'platform');
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => void Object.defineProperty(process, 'platform', real));
}

/** Makes `fs.watch` silent, and gives its watches by path. Each has `send(event, name)`. */
export function fakeEvents() {
  const watches = new Map();
  vi.spyOn(fs, 'watch').mockImplementation((file, _, listener) => {
    const watch = Object.assign(new EventEmitter(), {
      send: (event, name) => listener(event, Buffer.from(name)),
      close: () => (watch.closed = true),
    });
    watches.set(file, watch);
    return watch;
  });
  return watches;
}
