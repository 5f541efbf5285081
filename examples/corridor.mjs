// A freeway has an exit, a ramp and a lane drop, and one hour of heavy demand. Lengths are in km, and times in hours.
import { writeFileSync } from 'node:fs';
import { prepare } from 'shockfront';
import { plotSpaceTime } from 'shockfront/plot';

const [length, end] = [20, 3];
const roadWith = (lanesAtEnd) =>
  prepare(
    {
      // Each lane is jammed at 120 cars a km, and carries at most 2,000 an hour, at 20 a km.
      flux: 'min(100*u, 20*(120*lanes - u))',
      parameters: { lanes: 3 },
      initial: { edges: [0, 3, 8, length], values: [30, 27, 33] },
      domain: [0, length],
      boundary: { left: { flow: { edges: [0, 0.25, 1.25, end], values: [3000, 4500, 3000] }, queue: true } },
      interfaces: [
        { x: 3, exit: 0.1 },
        { x: 8, inflow: 600 },
        { x: 16, parameters: { lanes: lanesAtEnd } },
      ],
    },
    { until: end },
  );
const [road, widened] = [roadWith(2), roadWith(3)];

// A queue is where the density is above the critical one. It is longest at a time when two waves meet.
const queueAt = (time) =>
  road
    .at(time)
    .regionsAbove(61)
    .reduce((sum, [tail, head]) => sum + head - tail, 0);
const queue = Math.max(...road.shockPaths(end).flatMap(({ t }) => Array.from(t, queueAt)));

// The delay is the area between the counts of cars that would have left without the lane drop, and of those that have.
const step = 1 / 600;
const times = Array.from({ length: end / step + 1 }, (_, k) => k * step);
const passed = road.throughput(length, times);
const delay = widened.throughput(length, times).reduce((sum, cars, k) => sum + (cars - passed[k]) * step, 0);
const slowest = Math.max(...road.travelTime(0, length, times.slice(0, 1200)));

console.log(`Longest queue, in km: ${queue.toFixed(3)}`);
console.log(`Total delay, in vehicle hours: ${delay.toFixed(2)}`);
console.log(`Longest travel time, in minutes: ${(60 * slowest).toFixed(2)}`);

writeFileSync(
  'corridor.svg',
  plotSpaceTime(road, end, {
    timeAxis: 'horizontal',
    trajectories: Array.from({ length: 11 }, (_, k) => ({ x: 0, start: k / 4 })),
    title: 'Cars a km, at a lane drop',
    xLabel: 'time (h)',
    yLabel: 'position (km)',
  }),
);
