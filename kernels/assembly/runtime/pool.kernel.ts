// Tasks are numbered by one counter that runs on across jobs, so a late thread cannot take a task twice.
import { dispatch } from '../../generated/dispatch';
import { setThread } from './thread';

// The control block. Each counter has a cache line of its own.
const NEXT: usize = 3 * 65536;
const END: usize = NEXT + 64;
const DONE: usize = NEXT + 128;
const FIRST: usize = NEXT + 192;
const KERNEL: usize = FIRST + 4;
const THREADS: usize = FIRST + 8;
const FAILED: usize = FIRST + 12;
const ARGUMENTS: usize = NEXT + 256;

/** About 0.2 ms of polling: longer than the gap between the kernels of a solver, far shorter than a time slice. */
const SPINS = 200000;

function endTask(): void {
  if (atomic.add<i32>(DONE, 1) + 1 === atomic.load<i32>(END)) atomic.notify(DONE, 1);
}

function takeTasks(thread: i32): void {
  while (true) {
    const ticket = atomic.load<i32>(NEXT);
    if (atomic.load<i32>(END) - ticket <= 0 || thread >= atomic.load<i32>(THREADS)) return;
    if (atomic.cmpxchg<i32>(NEXT, ticket, ticket + 1) !== ticket) continue;
    dispatch(load<i32>(KERNEL), ticket - load<i32>(FIRST), ARGUMENTS);
    endTask();
  }
}

function awaitChange(counter: usize, value: i32, spins: i32): void {
  for (let spin = 0; spin < spins; spin++) if (atomic.load<i32>(counter) !== value) return;
  atomic.wait<i32>(counter, value, -1);
}

export function poolArguments(): usize {
  return ARGUMENTS;
}

export function postTasks(kernel: i32, tasks: i32, threads: i32): void {
  const first = atomic.load<i32>(END);
  const shared = tasks > 1 && threads > 1;
  store<i32>(FIRST, first);
  store<i32>(KERNEL, kernel);
  atomic.store<i32>(FAILED, 0);
  atomic.store<i32>(THREADS, shared ? threads : 1);
  atomic.store<i32>(END, first + tasks);
  if (shared) atomic.notify(END, -1);
}

/** Works on the posted tasks until all have ended. Returns 1 if any trapped. */
export function finishTasks(): i32 {
  takeTasks(0);
  const end = atomic.load<i32>(END);
  for (let done = atomic.load<i32>(DONE); done !== end; done = atomic.load<i32>(DONE)) awaitChange(DONE, done, SPINS);
  return atomic.load<i32>(FAILED);
}

/** Ends the task that has just trapped on this thread. */
export function abandonTask(): void {
  atomic.store<i32>(FAILED, 1);
  endTask();
}

/** The life of a worker thread. */
export function serveTasks(thread: i32): void {
  setThread(thread);
  let spins = 0;
  while (true) {
    const end = atomic.load<i32>(END);
    const wanted = thread < atomic.load<i32>(THREADS);
    takeTasks(thread);
    // A worker that jobs leave out stays awake for a while, since small jobs come between large ones.
    spins = wanted ? SPINS : spins - (spins >> 6);
    awaitChange(END, end, spins);
  }
}
