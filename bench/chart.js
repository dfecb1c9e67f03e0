import { ratioOf } from "./measure.js";

const [LABEL, ONE, PER_DOUBLING, ROW] = [170, 390, 62, 19];

/** Bars of how many times faster we are than each peer, on a logarithmic scale. Those that we lose point left. */
export function chart(races) {
  const parts = [];
  let y = 14;
  for (const { title, results } of races) {
    y += ROW + 8;
    parts.push(`<text x="10" y="${y}" font-weight="600">${title}</text>`);
    for (const result of results.slice(1)) {
      const { name } = result;
      const ratio = ratioOf(result, results[0]);
      const end = ONE + Math.max(-3, Math.log2(ratio)) * PER_DOUBLING;
      y += ROW;
      parts.push(
        `<text x="${LABEL}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${Math.min(ONE, end).toFixed(0)}" y="${y - 11}" width="${Math.max(1, Math.abs(end - ONE)).toFixed(0)}" height="14" rx="2" fill="${ratio < 1 ? "#c2571a" : "#2563a8"}"/>`,
        `<text x="${(Math.max(ONE, end) + 6).toFixed(0)}" y="${y}">${ratio.toFixed(ratio < 1 ? 2 : 1)}×</text>`,
      );
    }
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 740 ${y + 14}" width="740" font-family="system-ui, sans-serif" font-size="12" fill="#1c2430">
<title>propbind's speed as a multiple of each peer's</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="${ONE}" y="16" text-anchor="middle">← propbind is slower | propbind is faster →</text>
<path d="M${ONE} 24V${y + 8}" stroke="#98a2b3"/>
${parts.join("\n")}
</svg>
`;
}
