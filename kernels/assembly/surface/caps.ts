import { Cap, capAt } from './records';

/** Caps whose rims agree to rounding count as one. */
const TOLERANCE = 1e-14;

// @inline
function copyCap(to: Cap, from: Cap): void {
  const target = changetype<usize>(to);
  const source = changetype<usize>(from);
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  v128.store(target, v128.load(source, 32), 32);
}

/**
 * Sorts the caps from the largest down and drops those that lie inside another. Returns how many are left, or −1
 * if two of them cover the sphere. The slot after the last cap is overwritten.
 */
export function reduceCaps(caps: usize, given: i32): i32 {
  const spare = capAt(caps, given);
  let count = given;
  for (let kept = 0; kept < count; kept++) {
    let largest = kept;
    for (let i = kept + 1; i < count; i++) if (capAt(caps, i).cosine < capAt(caps, largest).cosine) largest = i;
    const cap = capAt(caps, kept);
    copyCap(spare, capAt(caps, largest));
    copyCap(capAt(caps, largest), cap);
    copyCap(cap, spare);

    let left = kept + 1;
    for (let i = left; i < count; i++) {
      const other = capAt(caps, i);
      const excess =
        cap.axisX * other.axisX + cap.axisY * other.axisY + cap.axisZ * other.axisZ - cap.cosine * other.cosine;
      const sines = cap.sine * other.sine;
      // With γ between the axes: they cover all if γ ≥ 2π − θ₁ − θ₂, and the smaller is inside if γ ≤ θ₁ − θ₂.
      if (cap.cosine + other.cosine <= TOLERANCE && excess <= TOLERANCE - sines) return -1;
      copyCap(capAt(caps, left), other);
      left += <i32>(excess < sines - TOLERANCE);
    }
    count = left;
  }
  return count;
}
