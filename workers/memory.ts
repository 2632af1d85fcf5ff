/** The one block of memory that JavaScript, WebAssembly and C all address. */

/** All that 32-bit WebAssembly can reach: about 50 million cells of shallow water. */
export const MEMORY_BYTES = 2 ** 32;
export const MEMORY_PAGES = MEMORY_BYTES / 65536;

/**
 * Made at its full size, since pages cost nothing until they are touched, and threads were seen
 * to read a stale buffer after `grow()`.
 */
export function createMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES, shared: true });
}
