import { readFileSync } from 'node:fs';

/** The most memory that this process has held, over all its invocations. */
export function peakMb(): number {
  let kilobytes = process.resourceUsage().maxRSS;
  try {
    // On Linux maxRSS starts at the peak of the parent process, which for an emulator includes every stored object.
    kilobytes = Number(readFileSync('/proc/self/status', 'utf8').match(/^VmHWM:\s+(\d+)/m)?.[1] ?? kilobytes);
  } catch {
    // Other systems have no such file.
  }
  return Math.round(kilobytes / 1024);
}
