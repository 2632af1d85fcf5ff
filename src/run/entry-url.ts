/** Apart from the entry itself, so that the caller's thread need not load it. */
export const ENTRY_URL = new URL('./worker-entry.js', import.meta.url).href;
