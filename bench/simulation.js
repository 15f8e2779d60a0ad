// Simulates a month of 100,000 premises in a process of its own, and prints what that took.
// Usage: node bench/simulation.js [plain|billed] [premises]
import { simulate } from '../dist/simulator/index.js';

const cases = { plain: {}, billed: { billingFaults: 0.01 } };
const [name = 'plain', premises = 100_000] = process.argv.slice(2);
if (!Object.hasOwn(cases, name)) {
  throw new Error(`There is no case "${name}". Use: ${Object.keys(cases).join(', ')}.`);
}

const { transactions, disagreements } = await simulate({
  premises: Number(premises),
  days: 30,
  ...cases[name],
});
console.log(
  JSON.stringify({
    transactions,
    disagreements,
    seconds: performance.now() / 1000,
    megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  }),
);
