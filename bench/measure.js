const ROUNDS = Number(process.env.ROUNDS ?? 9);
const WARM_UP_MS = 1000;
const SAMPLE_MS = 150;

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

async function millisecondsPerRun(run, duration) {
  const start = performance.now();
  let runs = 0;
  do {
    await run();
    runs++;
  } while (performance.now() - start < duration);
  return (performance.now() - start) / runs;
}

/**
 * Times contenders in turn, round after round, so that all meet the same noise. Each has `run`, and `check`, which must
 * accept what `run` gives. The spread is half the range of the middle half of the rounds, as a share of the median.
 */
export async function race(contenders, rounds = ROUNDS) {
  for (const { name, run, check } of contenders) {
    if (!(await check(await run()))) throw new Error(`${name} did not produce its result.`);
    await millisecondsPerRun(run, WARM_UP_MS);
  }
  const samples = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, { run }] of contenders.entries()) samples[index].push(await millisecondsPerRun(run, SAMPLE_MS));
  }
  return contenders.map(({ name }, index) => summarize(name, samples[index]));
}

export function summarize(name, samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const quartile = sorted.length >> 2;
  return {
    name,
    samples,
    ms: median(sorted),
    spread: (sorted.at(-1 - quartile) - sorted[quartile]) / 2 / median(sorted),
  };
}

/** A result's time over another's. It is taken round by round, since a shared machine changes its pace between rounds. */
export function ratioOf({ ms, samples }, other) {
  return samples ? median(samples.map((time, round) => time / other.samples[round])) : ms / other.ms;
}

/** The bytes of heap that what `make` gives keeps alive. */
export async function heapHeld(make, times = 5) {
  const used = () => {
    globalThis.gc();
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  };
  // The first result warms up. It is held too, or its release would be taken off the next one's size.
  const held = [await make()];
  const sizes = [];
  for (let i = 0; i < times; i++) {
    const before = used();
    held.push(await make());
    sizes.push(used() - before);
  }
  return held.length > 0 && median(sizes);
}

export function printTable(title, rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const line = (row) =>
    row.map((cell, column) => String(cell)[column === 0 ? "padEnd" : "padStart"](widths[column])).join("  ");
  console.log(`\n${title}\n${rows.map((row) => `  ${line(row)}`).join("\n")}`);
}

/** Prints a race whose first contender is ours. */
export function printRace(title, results, bytes) {
  const rows = results.map(({ name, ms, spread }, index) => [
    name,
    ms.toFixed(2),
    `±${(spread * 100).toFixed(0)}%`,
    bytes ? (bytes / 1000 / ms).toFixed(0) : "",
    `${ratioOf(results[index], results[0]).toFixed(2)}×`,
  ]);
  printTable(title, [["", "median ms", "spread", bytes ? "MB/s" : "", "we are"], ...rows]);
}
