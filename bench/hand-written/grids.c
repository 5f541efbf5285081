// The jobs of grids.ts in C, as passes that the compiler can vectorise.
// Usage: scheme cells time steps. For each run it prints the milliseconds and the answer's checksum.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define RUNS 12

// Writes twice the flux at faces 0 to n. The cells have two ghosts on each side.
typedef void Faces(const double *restrict u, double *restrict flux, double *restrict spare, int n, double ratio);

static inline double lesser(double a, double b) { return a < b ? a : b; }
static inline double greater(double a, double b) { return a > b ? a : b; }

static inline double squaredReach(double left, double right) {
  double reach = greater(left, -right);
  // Not a comparison with 0, which would keep the compiler from vectorising the loop.
  reach += fabs(reach);
  return 0.25 * reach * reach;
}

static void godunov(const double *restrict u, double *restrict flux, double *restrict spare, int n, double ratio) {
  for (int i = 0; i <= n; i++) flux[i] = squaredReach(u[i - 1], u[i]);
}

static void richtmyer(const double *restrict u, double *restrict flux, double *restrict spare, int n, double ratio) {
  for (int i = 0; i <= n; i++) {
    double middle = (u[i - 1] + u[i]) * (0.5 + ratio / 4 * (u[i - 1] - u[i]));
    flux[i] = middle * middle;
  }
}

static void muscl(const double *restrict u, double *restrict flux, double *restrict half, int n, double ratio) {
  for (int i = -1; i <= n; i++) {
    double behind = u[i] - u[i - 1], ahead = u[i + 1] - u[i], central = 0.25 * (behind + ahead);
    double least = lesser(lesser(behind, ahead), central), most = greater(greater(behind, ahead), central);
    half[i] = 0.5 * ((least + fabs(least)) + (most - fabs(most)));
  }
  for (int i = 0; i <= n; i++)
    flux[i] = squaredReach(u[i - 1] + half[i - 1] * (1 - ratio * u[i - 1]), u[i] - half[i] * (1 + ratio * u[i]));
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

int main(int count, char **words) {
  if (count != 5) return 2;
  Faces *faces = !strcmp(words[1], "godunov") ? godunov : !strcmp(words[1], "muscl") ? muscl : richtmyer;
  int n = atoi(words[2]), steps = atoi(words[4]);
  double ratio = atof(words[3]) * n / steps;
  for (int run = 0; run < RUNS; run++) {
    double start = now(), *memory = malloc(3 * sizeof(double) * (n + 4));
    double *restrict u = memory + 2, *restrict flux = u + n + 4, *spare = flux + n + 4;
    for (int i = 0; i < n; i++) u[i] = 0.5 + n / M_PI * sin(M_PI / n) * sin(2 * M_PI * (i + 0.5) / n);
    for (int step = 0; step < steps; step++) {
      memcpy(u - 2, u + n - 2, 2 * sizeof(double));
      memcpy(u + n, u, 2 * sizeof(double));
      faces(u, flux, spare, n, ratio);
      for (int i = 0; i < n; i++) u[i] -= ratio / 2 * (flux[i + 1] - flux[i]);
    }
    double ms = now() - start, checksum = 0;
    for (int i = 0; i < n; i++) checksum += u[i] * u[i] * i / n / n;
    printf("%g %.17g\n", ms, checksum);
    free(memory);
  }
  return 0;
}
