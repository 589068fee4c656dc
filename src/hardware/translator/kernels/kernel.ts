/** A kernel is a function that translated code calls. Each is built when it is first needed. */
import { type ResultType, WasmFunction } from '../wasm/tree.js';

const kernels = new Map<string, WasmFunction<ResultType>>();

export function kernel<Result extends ResultType>(
  name: string,
  result: Result,
  define: (fn: WasmFunction<Result>) => void,
): WasmFunction<Result> {
  let fn = kernels.get(name) as WasmFunction<Result> | undefined;
  if (fn === undefined) {
    fn = new WasmFunction(name, result);
    define(fn);
    kernels.set(name, fn);
  }
  return fn;
}
