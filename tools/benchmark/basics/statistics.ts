export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = sorted.slice(Math.ceil(sorted.length / 2) - 1, Math.floor(sorted.length / 2) + 1);
  return sum(middle) / middle.length;
}

/** The highest value in each of `count` equal stretches of a series. */
export function peaks(series: number[], count: number): number[] {
  const length = series.length / count;
  return Array.from({ length: count }, (_, index) =>
    Math.max(...series.slice(Math.floor(index * length), Math.ceil((index + 1) * length))),
  );
}
