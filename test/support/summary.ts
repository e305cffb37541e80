import { findChromium, hasSharedData } from './environment';

/** Ends the run with what was left out, and with one line of totals. */
export default class Summary {
  onTestRunEnd(modules) {
    const states = modules
      .flatMap((module) => [...module.children.allTests()])
      .map((test) => test.result().state);
    const count = (state) => states.filter((found) => found === state).length;
    if (!hasSharedData)
      console.warn('SKIPPED: the real-data tests, because ../shared is not beside the project.');
    if (!findChromium()) {
      console.warn(
        `${'!'.repeat(78)}\nSKIPPED: ALL BROWSER TESTS. Install Chromium or Chrome, or set CHROMIUM to its path.\n${'!'.repeat(78)}`,
      );
    }
    console.log(`${count('passed')} passed, ${count('failed')} failed`);
  }
}
