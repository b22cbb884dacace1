/** Formats the values of a column alike, with the fewest decimals from `least` to `most` that keep them all exact. */
export function columnFormatter(values: Float64Array, least: number, most: number): (value: number) => string {
  let decimals = least;
  for (; decimals < most; decimals++) {
    const steps = 10 ** decimals;
    if (values.every((value) => Math.round(value * steps) / steps === value)) break;
  }
  return (value) => value.toFixed(decimals);
}
