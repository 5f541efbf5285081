// Galerkin's method for w_t + F_x = 0, with F = f(w) − ν u(w)_x, on continuous polynomial elements. The unknowns are the values of w at
// Lobatto's nodes, and neighbours share their end node. An element's last Legendre term is damped at the speed of the waves. That is
// upwinding: without it a ripple would cross a wide element unabated.
// A rule has rows of one number for each node, on the unit interval: the weights; for each node, the slopes there of the Lagrange
// polynomials; the weights that give the last term; and the stiffness matrix.
// A matrix is a band: the entry in row i and column j is at 2 × degree × i + j.

/**
 * Writes the LU factors of mass ÷ step − the Jacobian, with the pivots inverted. `left` and `right` are ∂F/∂w at the two ends, `spreads`
 * are du/dw, and `decays` are added to the diagonal. The mass and the stiffness are positive definite, so no rows are exchanged.
 */
export function factorElements(
  rule: F64Buffer,
  degree: i32,
  widths: F64Buffer,
  count: i32,
  viscosity: f64,
  speeds: F64Buffer,
  spreads: F64Buffer,
  decays: F64Buffer,
  step: f64,
  left: f64,
  right: f64,
  band: F64Buffer,
): void {
  const nodes = degree + 1;
  const stride = 2 * degree;
  const top = nodes * (nodes + 1);
  let carried = -left;
  for (let element = 0; element < count; element++) {
    const first = element * degree;
    const corner = first * (stride + 1);
    const conductance = viscosity / widths[element];
    const capacity = widths[element] / step;
    const damping = Math.abs(speeds[first]) + Math.abs(speeds[first + degree]);
    for (let j = 0; j < nodes; j++) {
      const drift = rule[j] * speeds[first + j];
      const spread = conductance * spreads[first + j];
      const slopes = nodes * (j + 1);
      for (let i = 0; i < nodes; i++)
        band[corner + stride * i + j] =
          spread * rule[slopes + top + i] -
          drift * rule[slopes + i] +
          damping * rule[top + j] * rule[top + i];
      band[corner + stride * j + j] += capacity * rule[j];
    }
    band[corner] += carried;
    for (let k = 0; k < degree; k++) {
      const pivot = corner + (stride + 1) * k;
      const inverse = 1 / (band[pivot] + decays[first + k]);
      band[pivot] = inverse;
      for (let i = 1; i < nodes - k; i++) {
        const row = pivot + stride * i;
        const factor = band[row] * inverse;
        band[row] = factor;
        for (let j = 1; j < nodes - k; j++) band[row + j] -= factor * band[pivot + j];
      }
    }
    carried = band[corner + (stride + 1) * degree];
  }
  band[count * degree * (stride + 1)] = 1 / (carried + right + decays[count * degree]);
}

/** Replaces a right-hand side by the solution. */
export function solveElements(band: F64Buffer, degree: i32, count: i32, values: F64Buffer): void {
  const stride = 2 * degree;
  const last = count * degree;
  for (let first = 0; first < last; first += degree)
    for (let i = first + 1; i <= first + degree; i++) {
      let sum = values[i];
      for (let j = first; j < i; j++) sum -= band[stride * i + j] * values[j];
      values[i] = sum;
    }
  values[last] *= band[stride * last + last];
  for (let end = last; end > 0; end -= degree)
    for (let i = end - 1; i >= end - degree; i--) {
      let sum = values[i];
      for (let j = end; j > i; j--) sum -= band[stride * i + j] * values[j];
      values[i] = sum * band[stride * i + i];
    }
}

/** Writes the mass × w_t at each node, where `stored` is w, `states` is u, and `left` and `right` are F at the two ends. Returns ∫F dx. */
export function elementRates(
  rule: F64Buffer,
  degree: i32,
  widths: F64Buffer,
  count: i32,
  viscosity: f64,
  speeds: F64Buffer,
  stored: F64Buffer,
  states: F64Buffer,
  flows: F64Buffer,
  left: f64,
  right: f64,
  rates: F64Buffer,
): f64 {
  const nodes = degree + 1;
  let total: f64 = 0;
  rates[0] = left;
  for (let element = 0; element < count; element++) {
    const first = element * degree;
    const conductance = viscosity / widths[element];
    for (let i = 1; i < nodes; i++) rates[first + i] = 0;
    for (let j = 0; j <= nodes; j++) {
      const row = nodes * (j + 1);
      const values = j < nodes ? states : stored;
      const origin = values[first];
      let sum: f64 = 0;
      for (let i = 1; i < nodes; i++) sum += rule[row + i] * (values[first + i] - origin);
      if (j < nodes) {
        sum = rule[j] * (flows[first + j] - conductance * sum);
        total += sum * widths[element];
      } else sum *= -(Math.abs(speeds[first]) + Math.abs(speeds[first + degree]));
      for (let i = 0; i < nodes; i++) rates[first + i] += sum * rule[row + i];
    }
  }
  rates[count * degree] -= right;
  return total;
}
