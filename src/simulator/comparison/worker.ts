import { parentPort } from 'node:worker_threads';
import { runTrial, type Trial } from './trial.js';

// A trial that fails is an unhandled rejection, which ends the thread and reaches its parent as an error.
parentPort?.on(
  'message',
  (trial: Trial) => void runTrial(trial).then((figures) => parentPort?.postMessage(figures)),
);
