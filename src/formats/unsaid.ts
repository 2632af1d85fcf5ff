import type { InputError } from '../errors.js';

/** Called with what a file leaves unsaid. If it returns, the reader goes on with `guess`. */
export type OnUnsaid = (error: InputError, guess: string) => void;

export const refuseUnsaid: OnUnsaid = (error) => {
  throw error;
};
