/** Makes generated functions callable in one machine, along with whatever they call. */
import { encodeModule, IMPORT_MODULE } from './encode.js';
import { type Callee, type ResultType, WasmFunction } from './tree.js';

type Callable = (...operands: never[]) => unknown;

interface Compiled {
  module: WebAssembly.Module;
  callees: readonly Callee<ResultType>[];
}

/** A compiled module has no state, so all machines share it. */
const compiled = new WeakMap<WasmFunction<ResultType>, Compiled>();

function compile(fn: WasmFunction<ResultType>): Compiled {
  let result = compiled.get(fn);
  if (result === undefined) {
    const { bytes, callees } = encodeModule(fn);
    result = { module: new WebAssembly.Module(bytes), callees };
    compiled.set(fn, result);
  }
  return result;
}

export class Loader {
  private readonly memory: WebAssembly.Memory;
  private readonly table: WebAssembly.Table;
  private readonly loaded = new WeakMap<Callee<ResultType>, Callable>();

  constructor(memory: WebAssembly.Memory, table: WebAssembly.Table) {
    this.memory = memory;
    this.table = table;
  }

  /** Lets generated code call a function of the host. */
  provide(callee: Callee<ResultType>, implementation: Callable): void {
    this.loaded.set(callee, implementation);
  }

  /** The caller states the function's type, since WebAssembly's exports have none. */
  load(callee: Callee<ResultType>): Callable {
    let callable = this.loaded.get(callee);
    if (callable === undefined) {
      callable = this.instantiate(callee);
      this.loaded.set(callee, callable);
    }
    return callable;
  }

  private instantiate(fn: Callee<ResultType>): Callable {
    if (!(fn instanceof WasmFunction)) {
      throw new Error(`The host does not provide ${fn.name}`);
    }
    const { module, callees } = compile(fn);
    const imports: WebAssembly.ModuleImports = { memory: this.memory, table: this.table };
    for (const callee of callees) {
      imports[callee.name] = this.load(callee);
    }
    return new WebAssembly.Instance(module, { [IMPORT_MODULE]: imports }).exports.main as Callable;
  }
}
