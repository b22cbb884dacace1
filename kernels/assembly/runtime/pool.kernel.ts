// Tasks are numbered by one counter that runs on across jobs, so a late thread cannot take a task twice.
//
// Threads poll here but sleep in JavaScript, on the counters below: under Node 20 a function that sleeps with
// `memory.atomic.wait32` can wake with its local variables changed.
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

/** About 0.1 ms of polling: longer than the gap between the kernels of a solver, far shorter than a time slice. */
const POLLS = 150000;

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

export function poolArguments(): usize {
  return ARGUMENTS;
}

export function postedCounter(): usize {
  return END;
}

export function doneCounter(): usize {
  return DONE;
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

/** Works on the posted tasks. Returns 0 if all have ended, 1 if any trapped, and −1 if other threads are still busy. */
export function finishTasks(): i32 {
  takeTasks(0);
  for (let poll = 0; poll < POLLS; poll++) {
    if (atomic.load<i32>(DONE) === atomic.load<i32>(END)) return atomic.load<i32>(FAILED);
  }
  return -1;
}

/** Ends the task that has just trapped on this thread. */
export function abandonTask(): void {
  atomic.store<i32>(FAILED, 1);
  endTask();
}

/** Takes tasks on a worker until none has come for a while. Returns the count of posted tasks that it has seen. */
export function serveTasks(thread: i32): i32 {
  setThread(thread);
  let seen = atomic.load<i32>(END) - 1;
  for (let poll = 0; poll < POLLS; poll++) {
    const posted = atomic.load<i32>(END);
    if (posted === seen) continue;
    seen = posted;
    if (thread < atomic.load<i32>(THREADS)) poll = 0;
    takeTasks(thread);
  }
  return seen;
}
