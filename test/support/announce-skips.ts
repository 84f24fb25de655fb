import { absences } from './environment.ts';

export function setup() {
  if (process.env.REQUIRE_ALL_TESTS && absences.length > 0) {
    throw new Error(`REQUIRE_ALL_TESTS is set, but this would be skipped:\n${absences.join('\n')}`);
  }
}

export function teardown() {
  for (const absence of absences) console.log(`Skipped ${absence}.`);
}
