// Runs the WebAssembly module that the argument names. A trap fails the process.
import { readFileSync, writeSync } from "node:fs";

const host = {
  write: (start, length) => writeSync(1, new Uint8Array(instance.exports.memory.buffer, start, length)),
  exit: (status) => process.exit(status),
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
instance.exports._start();
