import fc from 'fast-check';

// Without a terminal, the app would take the PATH of the tester's login shell.
process.env.TERM = 'xterm';

if (process.platform === 'win32') await import('./left-out-on-windows');

// Property tests are repeatable; set SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });
