// Simulates a month of 100,000 premises in a process of its own, and prints what that took.
import { simulate } from '../dist/simulator/index.js';

const { transactions, disagreements } = await simulate({ premises: 100_000, days: 30 });
console.log(
  JSON.stringify({
    transactions,
    disagreements,
    seconds: performance.now() / 1000,
    megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  }),
);
