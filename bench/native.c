// Both S-summations of the hump, and Godunov's loop for Burgers' equation, in C, as a yardstick for WASM.
// Usage: s-sum n | s-sum-2 n | godunov cells. For each run it prints the milliseconds, and two numbers by which the answer is checked.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ROUNDS 12
#define TIME 1.5
// Half of the largest that Kim's (4.6) allows.
#define TIME_INDEX 0.5
// The cells that go through each pass together. Their arrays stay in the first cache.
#define BLOCK 512

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

// sin(πx)/π on [0, 1] to round-off, by the series about ½. Unlike the library's sin, it vectorises.
static inline double hump(double x) {
  double y = M_PI * (x - 0.5), z = y * y, zz = z * z;
  double first = 1 - z / 2 + zz * (1. / 24 - z * (1. / 720));
  double second = 1. / 40320 - z * (1. / 3628800) + zz * (1. / 479001600 - z * (1. / 87178291200));
  double third = 1. / 20922789888000 - z * (1. / 6402373705728000) + zz * (1. / 2432902008176640000);
  return (first + zz * zz * (second + zz * zz * third)) * M_1_PI;
}

// The answer so far: straight pieces, from `right` at one node to `left` at the next. Without teeth those are one array, and a
// shock is two nodes at one place. Potentials are needed only inside a fold, where they are measured from the node at `cursor`.
typedef struct {
  double *x, *left, *right;
  int top, cursor, isFolded;
  double last, lastState, potential, shock;
} Stack;

static inline double massOf(const Stack *s, int node) {
  return (s->x[node + 1] - s->x[node]) * (s->right[node] + s->left[node + 1]) / 2;
}

// Cuts in the shock where the chain's piece, which ends at (to, b), passes under the stack.
static void cut(Stack *s, double to, double b) {
  double *x = s->x, slope = (b - s->lastState) / (to - s->last), potential = s->potential, excess;
  int node = s->cursor;
  for (;; potential += massOf(s, --node)) {
    excess = potential - (to - x[node]) * (b - slope * (to - x[node]) / 2);
    if (node < s->top && (excess > 0 || x[node] <= s->last)) break;
  }
  // The difference of the two potentials is a parabola.
  double own = (s->left[node + 1] - s->right[node]) / (x[node + 1] - x[node]);
  double jump = s->right[node] - (b - slope * (to - x[node]));
  double run = 2 * excess / (jump + sqrt(jump * jump + 2 * (own - slope) * excess));
  s->shock = s->last = x[node] + run;
  s->left[node + 1] = s->right[node] + own * run;
  x[++node] = s->shock;
  if (s->left == s->right) x[++node] = s->shock;
  s->right[node] = b - slope * (to - s->shock);
  s->top = node;
  s->isFolded = 0;
}

// Follows a folded chain through nodes `from` to `end` of the arrays. Returns the one whose piece cuts the stack, or `end`.
static int follow(Stack *s, const double *xs, const double *lefts, const double *rights, int from, int end) {
  Stack t = *s;
  int i = from;
  for (; i < end; t.last = xs[i], t.lastState = rights[i++]) {
    double to = xs[i];
    t.potential += (to - t.last) * (t.lastState + lefts[i]) / 2;
    if (to <= t.last) continue;
    while (t.x[t.cursor] > to) t.potential += massOf(&t, --t.cursor);
    // Past a piece on which the chain is level and already the lower, the walk would be in vain.
    while (t.cursor < t.top && t.x[t.cursor + 1] <= to && (t.potential >= 0 || t.lastState != 0 || lefts[i] != 0))
      t.potential -= massOf(&t, t.cursor++);
    if (t.cursor == t.top || t.potential < 0) break;
    double run = to - t.x[t.cursor], rise = t.left[t.cursor + 1] - t.right[t.cursor];
    if (t.potential < run * (t.right[t.cursor] + rise * run / (t.x[t.cursor + 1] - t.x[t.cursor]) / 2)) break;
  }
  *s = t;
  if (i < end) cut(s, xs[i], lefts[i]);
  return i;
}

// Where the next nodes are to be written. That is their final place, unless the chain folds.
static inline int freeSlot(const Stack *s) { return s->top + 1 + s->isFolded; }

static void add(Stack *s, int count) {
  for (int i = freeSlot(s), end = i + count; i < end;) {
    if (!s->isFolded) {
      int from = i;
      for (double last = s->last; i < end && s->x[i] > last; i++) last = s->x[i];
      double *arrays[] = {s->x, s->left, s->right};
      for (int k = 0; from > s->top + 1 && k < 2 + (s->left != s->right); k++)
        memmove(arrays[k] + s->top + 1, arrays[k] + from, sizeof(double) * (i - from));
      s->cursor = s->top += i - from;
      s->last = s->x[s->top];
      s->lastState = s->right[s->top];
      s->potential = 0;
      s->isFolded = i < end;
    }
    i = follow(s, s->x, s->left, s->right, i, end);
  }
}

// Kim's §6: move each sample along its characteristic.
static void move(double *restrict x, double *restrict u, int start, int size, double width) {
  for (int i = 0; i < size; i++) {
    double foot = (start + i + 1) * width;
    u[i] = hump(foot);
    x[i] = foot + TIME * u[i];
  }
}

// Kim's §4: a tooth through each sample, and a node where two teeth meet. A cell's mass is that of the cubic through four samples.
static void meet(double *restrict x, double *restrict left, double *restrict right, int start, int size, double width) {
  double samples[BLOCK + 3], *u = samples + 1;
  double steepness = TIME_INDEX / width, age = TIME_INDEX + TIME, lead = 0.5 * width / age;
  for (int i = -1; i <= size + 1; i++) u[i] = hump((start + i) * width);
  for (int i = 0; i < size; i++) {
    double chord = (u[i] + u[i + 1]) / 2, spacing = 1 - steepness * (u[i + 1] - u[i]);
    double mean = chord + (u[i] - u[i - 1] + (u[i + 1] - u[i + 2])) * (1. / 24) / spacing;
    left[i] = mean + lead * spacing;
    right[i] = mean - lead * spacing;
    x[i] = (start + i) * width - TIME_INDEX * u[i] + age * left[i];
  }
}

// From the formula to a newly allocated answer. It prints the shock's place and the mass.
static int timeSummation(int n, int hasTeeth) {
  for (int round = 0; round < ROUNDS; round++) {
    double start = now();
    Stack s = {malloc(sizeof(double) * (n + 8)), malloc(sizeof(double) * (n + 8))};
    s.right = hasTeeth ? malloc(sizeof(double) * (n + 8)) : s.left;
    s.x[0] = s.left[0] = s.right[0] = 0;
    for (int first = 0; first < n; first += BLOCK) {
      int size = n - first < BLOCK ? n - first : BLOCK, at = freeSlot(&s);
      if (hasTeeth) meet(s.x + at, s.left + at, s.right + at, first, size, 1. / n);
      else move(s.x + at, s.left + at, first, size, 1. / n);
      add(&s, size);
    }
    double far[] = {s.last, 3}, level[] = {0, 0}, mass = 0;
    follow(&s, far, level, level, 0, 2);
    double elapsed = now() - start;
    for (int node = 0; node < s.top; node++) mass += massOf(&s, node);
    printf("%g %.17g %.17g\n", elapsed, s.shock, mass);
    if (hasTeeth) free(s.right);
    free(s.left);
    free(s.x);
  }
  return 0;
}

static inline double squaredReach(double left, double right) {
  double reach = left > -right ? left : -right;
  // Not a comparison with 0, which would keep the compiler from vectorising the loop.
  reach += fabs(reach);
  return reach * reach;
}

// From 0.5 + sin 2πx in a period, to the time 0.15.
static int timeGodunov(int cells, int steps) {
  double *restrict u = malloc(sizeof(double) * (cells + 2)), *restrict flux = malloc(sizeof(double) * (cells + 1));
  double ratio = 0.15 * cells / steps / 8;
  for (int round = 0; round < ROUNDS; round++) {
    for (int i = 1; i <= cells; i++)
      u[i] = 0.5 + cells * (cos(2 * M_PI * (i - 1) / cells) - cos(2 * M_PI * i / cells)) / (2 * M_PI);
    double start = now();
    for (int step = 0; step < steps; step++) {
      u[0] = u[cells];
      u[cells + 1] = u[1];
      for (int i = 0; i <= cells; i++) flux[i] = squaredReach(u[i], u[i + 1]);
      for (int i = 1; i <= cells; i++) u[i] -= ratio * (flux[i] - flux[i - 1]);
    }
    printf("%g %.17g 0\n", now() - start, u[cells / 2]);
  }
  return 0;
}

int main(int count, char **words) {
  if (count != 3) return 2;
  int n = atoi(words[2]);
  return strcmp(words[1], "godunov") ? timeSummation(n, !strcmp(words[1], "s-sum")) : timeGodunov(n, n / 4);
}
