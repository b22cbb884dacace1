export function clearBytes(start: usize, bytes: i32): void {
  memory.fill(start, 0, bytes);
}
