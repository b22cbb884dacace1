// Module variables belong to one instance, and so to one thread.
let thread = 0;

export function setThread(index: i32): void {
  thread = index;
}

/** One thread's share of memory from `Workspace.scratch`. */
// @inline
export function scratchOf(scratch: usize, index: i32): usize {
  return scratch + 64 + <usize>index * load<u32>(scratch);
}

/** The running thread's share of memory from `Workspace.scratch`. */
// @inline
export function ownScratch(scratch: usize): usize {
  return scratchOf(scratch, thread);
}

/** The first of `count` items that falls to `task`; its last is the one before the next task's first. */
// @inline
export function firstOfTask(task: i32, tasks: i32, count: i32): i32 {
  return <i32>((<i64>task * count) / tasks);
}
