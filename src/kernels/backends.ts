import { checkChoice, invalid } from '../core/checks';
import { ShockfrontError } from '../core/errors';
import { withinMemory } from '../core/memory';
import type { BackendName, Warning } from '../core/types';
import { compileLoop } from './js-loop';
import type { Arena, Engine } from './kernels';
import { TsArena } from './ts-arena';
import { WasmArena } from './wasm-arena';
import { Workspace } from './workspace';

/** An arena larger than this is held only weakly between calls, so that the collector can return it. */
const KEPT_BYTES = 256 * 2 ** 20;

const kept = new Map<Engine, Arena>();
const loose = new Map<Engine, WeakRef<Arena>>();
/** How many workspaces each has lent. */
const depths = new WeakMap<Arena, number>();
let wasmFailure: string | undefined;

function arenaFor(backend: Engine): Arena {
  const arena =
    kept.get(backend) ??
    loose.get(backend)?.deref() ??
    (backend === 'wasm' ? new WasmArena() : new TsArena(backend));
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

let mayGenerate: boolean | undefined;

/** The backend with `generateCode`, which warns if the host forbids that. */
export function chooseEngine(backend: BackendName, generateCode: unknown, warnings: Warning[]): Engine {
  if (generateCode !== undefined && typeof generateCode !== 'boolean')
    throw invalid('generateCode', 'true or false', generateCode);
  if (backend === 'wasm' || !generateCode) return backend;
  try {
    mayGenerate ??= Boolean(compileLoop([]));
  } catch {
    mayGenerate = false;
  }
  if (mayGenerate) return 'generating';
  warnings.push({
    code: 'code-generation-forbidden',
    message:
      'generateCode is true, but code cannot be generated here. The TypeScript backend interpreted its programs, which is slower.',
  });
  return backend;
}

/** Lends a workspace. Calls nest, so a user's callback may itself call the library. */
export function withWorkspace<Result>(backend: Engine, work: (workspace: Workspace) => Result): Result {
  const arena = arenaFor(backend);
  const workspace = new Workspace(arena);
  const depth = depths.get(arena) ?? 0;
  if (depth === 0) arena.trim?.();
  depths.set(arena, depth + 1);
  try {
    return withinMemory(() => workspace.scoped(() => work(workspace)));
  } finally {
    depths.set(arena, depth);
    if (arena.bytes > KEPT_BYTES) {
      kept.delete(backend);
      loose.set(backend, new WeakRef(arena));
    }
  }
}
