// Under the C locale, Chromium calls its language `en-US@posix`. That is no valid tag, and uPlot
// throws on it while it loads, so this is imported before it.
const [tag] = navigator.language.split('@');
if (tag !== navigator.language) Object.defineProperty(navigator, 'language', { value: tag });

export {};
