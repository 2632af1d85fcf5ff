/**
 * The system's MPI library, through koffi. MPICH's handles are 32-bit constants, and Open MPI's are
 * the addresses of its own variables.
 */
import { loadKoffi } from '../compiler/compiled.js';

type Handle = number | bigint;
type Call = (...args: unknown[]) => void;

const CONSTANTS = {
  world: [0x44000000, 'ompi_mpi_comm_world'],
  double: [0x4c00080b, 'ompi_mpi_double'],
  float: [0x4c00040a, 'ompi_mpi_float'],
  int: [0x4c000405, 'ompi_mpi_int'],
  max: [0x58000001, 'ompi_mpi_op_max'],
  sum: [0x58000003, 'ompi_mpi_op_sum'],
  or: [0x58000008, 'ompi_mpi_op_bor'],
} as const;

/** H stands for a handle. Buffers that may be `MPI_IN_PLACE` or ignored are plain numbers. */
const SIGNATURES = {
  Init_thread: 'void *, void *, int, void *',
  Comm_rank: 'H, void *',
  Comm_size: 'H, void *',
  Isend: 'void *, int, H, int, int, H, void *',
  Irecv: 'void *, int, H, int, int, H, void *',
  Iallreduce: 'intptr_t, void *, int, H, H, H, void *',
  Iallgatherv: 'intptr_t, int, H, void *, void *, void *, H, H, void *',
  Testall: 'int, void *, void *, intptr_t',
  Abort: 'H, int',
  Finalize: '',
};

export interface MpiLibrary {
  call: Record<keyof typeof SIGNATURES, Call>;
  handles: Record<keyof typeof CONSTANTS, Handle>;
  inPlace: number;
  ignoreStatuses: number;
  requestBytes: number;
}

export function loadMpi(name: string): MpiLibrary {
  const koffi = loadKoffi();
  // Open MPI's plug-ins look for its symbols among the global ones.
  const library = koffi.load(name, { global: true });
  const addressOf = (symbol: string): bigint => koffi.address(library.symbol(symbol, 'void *'));
  let isOpenMpi = true;
  try {
    addressOf(CONSTANTS.world[1]);
  } catch {
    isOpenMpi = false;
  }
  const calls = Object.entries(SIGNATURES).map(([key, signature]) => {
    const raw = library.func(
      `int MPI_${key}(${signature.replaceAll('H', isOpenMpi ? 'uintptr_t' : 'int')})`,
    );
    const checked: Call = (...args) => {
      const code = raw(...args);
      if (code !== 0) throw new Error(`MPI_${key} failed with code ${code}`);
    };
    return [key, checked];
  });
  const handles = Object.entries(CONSTANTS).map(([key, [value, symbol]]) => [
    key,
    isOpenMpi ? addressOf(symbol) : value,
  ]);
  return {
    call: Object.fromEntries(calls),
    handles: Object.fromEntries(handles),
    inPlace: isOpenMpi ? 1 : -1,
    ignoreStatuses: isOpenMpi ? 0 : 1,
    requestBytes: isOpenMpi ? 8 : 4,
  };
}
