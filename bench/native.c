// The merge loop and Godunov's loop for Burgers' equation, in C, as a yardstick for the WASM kernels.
// Each prints its least time in milliseconds, and a number by which its answer is checked.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define ROUNDS 25
#define RESOLUTION (16 * 2.220446049250313e-16)

typedef struct {
  double x, potential, left, right, shock;
} Node;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

static double stateOn(const Node *node, double x) {
  return node->right + (x - node->x) / (node[1].x - node->x) * (node[1].left - node->right);
}

static double potentialOn(const Node *node, double x) {
  return node->potential + (x - node->x) * (node->right + stateOn(node, x)) / 2;
}

// The last node at or left of x, walking from the last answer.
static Node *locate(Node *node, const Node *top, double x) {
  while (node->x > x) node--;
  while (node < top && node[1].x <= x) node++;
  return node;
}

// Pops what the piece `rival` undercuts, and leaves the shock between them on top.
static Node *cut(Node *node, const Node *top, const Node *rival) {
  node = locate(node, top, rival->x);
  while (node < top && node[1].x <= rival[1].x && potentialOn(rival, node[1].x) > node[1].potential) node++;
  if (node < top) {
    double low = fmax(node->x, rival->x), high = fmin(node[1].x, rival[1].x), x = (low + high) / 2;
    for (int round = 0; round < 8; round++) {
      double step = (potentialOn(rival, x) - potentialOn(node, x)) / (stateOn(node, x) - stateOn(rival, x));
      x = fmin(fmax(x + step, low), high);
    }
    Node shock = {x, potentialOn(node, x), stateOn(node, x), 0, 0};
    *++node = shock;
  }
  node->right = stateOn(rival, node->x);
  node->shock = 1;
  return node;
}

// The lowest potential of a chain of nodes, as in assembly/scalar/envelope.ts. Returns the top of the stack.
static Node *merge(Node *stack, const double *xs, const double *potentials, const double *states, int count) {
  Node *top = stack, *cursor = stack;
  int isAttached = 1;
  *top = (Node){xs[0], potentials[0], states[0], states[0], 0};
  for (int i = 1; i < count; i++) {
    double x = xs[i], u = states[i], tiny = RESOLUTION * (fabs(x) + 1);
    if (!isAttached) {
      if (x <= xs[i - 1]) continue;
      cursor = locate(cursor, top, x);
      if (cursor < top && potentials[i] >= potentialOn(cursor, x)) continue;
      Node rival[2] = {{xs[i - 1], potentials[i - 1], 0, states[i - 1], 0}, {x, potentials[i], u, 0, 0}};
      cursor = top = cut(cursor, top, rival);
      isAttached = 1;
    }
    if (x - top->x > tiny) {
      if (!(top->right == u && top->left == u && top > stack && top[-1].right == u)) top++;
      *top = (Node){x, potentials[i], u, u, 0};
    } else if (x - top->x >= -tiny) {
      top->right = u;
      top->shock = 1;
    } else {
      isAttached = 0;
      cursor = top;
    }
  }
  return top;
}

// Reads the three columns from standard input.
static int timeMerge(int count) {
  double *xs = malloc(3 * sizeof(double) * count), least = INFINITY;
  Node *stack = malloc(sizeof(Node) * (count + 2)), *top = stack;
  if (fread(xs, 3 * sizeof(double), count, stdin) != (size_t)count) return 1;
  for (int round = 0; round < ROUNDS; round++) {
    double start = now();
    top = merge(stack, xs, xs + count, xs + 2 * count, count);
    least = fmin(least, now() - start);
  }
  while (top > stack && top->shock == 0) top--;
  printf("%g %.17g\n", least, top->x);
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
  double least = INFINITY, ratio = 0.15 * cells / steps / 8;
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
    least = fmin(least, now() - start);
  }
  printf("%g %.17g\n", least, u[cells / 2]);
  return 0;
}

int main(int count, char **words) {
  return count == 3 ? timeGodunov(atoi(words[1]), atoi(words[2])) : timeMerge(atoi(words[1]));
}
