import { countUpTo } from "../../errors/sorted.js";

/** The positions of a longest strictly increasing subsequence of some integers, in order. */
export function longestRun(numbers: readonly number[]): number[] {
  // For each length, the run that ends in the smallest number: that number, and its position.
  const lastNumbers: number[] = [];
  const lastPositions: number[] = [];
  const previous = new Int32Array(numbers.length);
  numbers.forEach((number, position) => {
    const length = countUpTo(lastNumbers, number - 1);
    if (lastNumbers[length] === number) return;
    previous[position] = length > 0 ? lastPositions[length - 1] : -1;
    lastNumbers[length] = number;
    lastPositions[length] = position;
  });
  const run: number[] = [];
  for (let position = lastPositions.at(-1) ?? -1; position >= 0; position = previous[position]) run.push(position);
  return run.reverse();
}
