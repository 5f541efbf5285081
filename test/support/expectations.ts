import { ShockfrontError } from 'shockfront';
import { expect } from 'vitest';

export function expectNear(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectError(action, code, message) {
  let error: unknown;
  try {
    action();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(ShockfrontError);
  expect(error).toMatchObject({ name: 'ShockfrontError', code });
  expect(error.message).toMatch(message);
}
