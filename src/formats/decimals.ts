/** Formats the values of a column alike, with the fewest decimals from `least` to `most` that keep them all exact. */
export function columnFormatter(values: Float64Array, least: number, most: number): (value: number) => string {
  let decimals = least;
  for (const value of values) {
    while (decimals < most && Math.round(value * 10 ** decimals) / 10 ** decimals !== value) decimals++;
  }
  return (value) => value.toFixed(decimals);
}
