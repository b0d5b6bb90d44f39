import os from 'node:os';
import './logs.worker';

// With every core reading, the window must still come first. Only Linux sets this for one thread.
if (process.platform === 'linux') os.setPriority(Math.min(os.getPriority() + 10, 19));
