// Preloaded into a run, to make something befall it at a set point, whatever the machine's speed.
// MISHAP gives `what`, and either `time`, in simulated seconds, or `write`: a count of the writes to
// checkpoint drafts, of which the last is left half done. With `rank`, other ranks are spared.
const { env, getBuiltinModule } = process;
const fs = getBuiltinModule('node:fs');
const { isMainThread, MessagePort } = getBuiltinModule('node:worker_threads');

const { what, time, write, rank } = JSON.parse(env.MISHAP);
const isMeant = rank === undefined || rank === Number(env.OMPI_COMM_WORLD_RANK ?? env.PMI_RANK);

function befall() {
  if (what === 'exit') process.exit(3);
  if (what === 'hoard') for (const hoard = []; ;) hoard.push(new Array(1e5).fill(0.5));
  process.kill(process.pid, what);
  // The caller's thread needs a moment to pass a signal on.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
}

if (isMeant && time !== undefined && !isMainThread) {
  const { postMessage } = MessagePort.prototype;
  let isPast = false;
  MessagePort.prototype.postMessage = function (message, ...rest) {
    postMessage.call(this, message, ...rest);
    if (isPast || !(message?.progress?.time >= time)) return;
    isPast = true;
    befall();
  };
}

if (isMeant && write !== undefined && isMainThread) {
  const { openSync, writeFileSync } = fs;
  let draft;
  let writes = 0;
  fs.openSync = (path, ...rest) => {
    const file = openSync(path, ...rest);
    if (String(path).endsWith('draft')) draft = file;
    else if (file === draft) draft = undefined;
    return file;
  };
  fs.writeFileSync = (file, bytes, ...rest) => {
    if (file !== draft || ++writes !== write) return writeFileSync(file, bytes, ...rest);
    writeFileSync(file, bytes.subarray(0, bytes.length >> 1));
    befall();
  };
  getBuiltinModule('node:module').syncBuiltinESMExports();
}
