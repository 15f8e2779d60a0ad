import { execFileSync } from 'node:child_process';

export default function build() {
  if (!process.env.TXSET_SKIP_BUILD) {
    execFileSync(process.execPath, ['scripts/build.js'], { stdio: 'inherit' });
  }
}
