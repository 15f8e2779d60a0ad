import { defineConfig } from 'vitest/config';
import base, { longTests } from '../vitest.config.js';

export default defineConfig({ test: { ...base.test, include: longTests, exclude: [] } });
