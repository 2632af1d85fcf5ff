export const SCRIPT_URL = new URL('./script.js', import.meta.url).href;
