/** The one block of memory that JavaScript, WebAssembly and C all address. */
import type { MessagePort } from 'node:worker_threads';

/** All that 32-bit WebAssembly can address: about 50 million cells of shallow water. */
export const MEMORY_BYTES = 2 ** 32;
export const MEMORY_PAGES = MEMORY_BYTES / 65536;

/**
 * Made at its full size, since pages cost nothing until they are touched, and threads were seen
 * to read a stale buffer after `grow()`.
 */
export function createMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES, shared: true });
}

/**
 * The leader makes it, so that it goes when the threads do. The caller's thread would keep it until
 * some later garbage collection, and runs in turn would pile up their meshes.
 */
export function shareMemory(links: MessagePort[]): WebAssembly.Memory {
  try {
    const memory = createMemory();
    for (const link of links) link.postMessage(memory);
    return memory;
  } finally {
    for (const link of links) link.close();
  }
}

export function receiveMemory(link: MessagePort): Promise<WebAssembly.Memory> {
  return new Promise((resolve, reject) => {
    link.once('message', resolve);
    // The leader reports its own failure.
    link.once('close', () => reject(Object.assign(new Error('no memory'), { name: 'Stopped' })));
  });
}
