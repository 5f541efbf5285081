import { checkChoice } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import type { BackendName, Warning } from '../core/types';
import type { Arena } from './kernels';
import { TsArena } from './ts-arena';
import { WasmArena } from './wasm-arena';
import { Workspace } from './workspace';

/** An arena larger than this is held only weakly between calls, so that the collector can return it. */
const KEPT_BYTES = 256 * 2 ** 20;

const kept = new Map<BackendName, Arena>();
const loose = new Map<BackendName, WeakRef<Arena>>();
let wasmFailure: string | undefined;

function arenaFor(backend: BackendName): Arena {
  const arena =
    kept.get(backend) ?? loose.get(backend)?.deref() ?? (backend === 'ts' ? new TsArena() : new WasmArena());
  kept.set(backend, arena);
  return arena;
}

/** Settles which backend runs, and warns if 'auto' has had to fall back. */
export function chooseBackend(given: unknown, warnings: Warning[]): BackendName {
  const wanted = checkChoice('backend', given ?? 'auto', ['auto', 'wasm', 'ts']);
  if (wanted === 'ts') return wanted;
  if (wasmFailure === undefined) {
    try {
      arenaFor('wasm');
      return 'wasm';
    } catch (error) {
      wasmFailure = `WebAssembly with SIMD cannot run here (${error instanceof Error ? error.message : error}).`;
    }
  }
  if (wanted === 'wasm')
    throw new ShockfrontError(
      'backend-unavailable',
      `backend is "wasm", but ${wasmFailure} Use "auto" or "ts".`,
    );
  warnings.push({
    code: 'backend-fallback',
    message: `${wasmFailure} The slower TypeScript backend ran instead.`,
  });
  return 'ts';
}

/** Lends a workspace. Calls nest, so a user's callback may itself call the library. */
export function withWorkspace<Result>(backend: BackendName, work: (workspace: Workspace) => Result): Result {
  const arena = arenaFor(backend);
  const workspace = new Workspace(arena);
  try {
    return workspace.scoped(() => work(workspace));
  } finally {
    if (arena.bytes > KEPT_BYTES) {
      kept.delete(backend);
      loose.set(backend, new WeakRef(arena));
    }
  }
}
