// One lane has three traffic signals, under two plans. Lengths are in metres, and times in seconds.
import { writeFileSync } from 'node:fs';
import { prepare } from 'shockfront';
import { plotSpaceTime } from 'shockfront/plot';

const flux = { name: 'triangular', freeSpeed: 15, waveSpeed: 5, jamDensity: 0.16 };
const [length, end] = [1200, 540];
const stopLines = [300, 600, 1050];
const demand = { edges: [0, 160, 340, end], values: [0.15, 0.25, 0] };

function study(name, title, offsetAt) {
  const road = prepare({
    flux,
    initial: 0,
    domain: [0, length],
    boundary: { left: { flow: demand, queue: true } },
    // Red is a capacity of 0, for the first half of each cycle. At 1, green is no limit to a lane that carries 0.6.
    interfaces: stopLines.map((x) => ({ x, capacity: `mod(t - ${offsetAt(x)}, 90) < 45 ? 0 : 1` })),
  });

  // Cars stand where the density is that of a jam. The end of that stretch is farthest back when two waves meet.
  const reachAt = (time) =>
    road
      .at(time)
      .regionsAbove(0.99 * flux.jamDensity)
      .map(([tail]) => stopLines.find((x) => x > tail) - tail);
  const times = Array.from({ length: 20 * end + 1 }, (_, k) => k / 20);
  const meetings = road.shockPaths(end).map(({ t }) => t.at(-1) - 1e-6);
  const queue = Math.max(...meetings.flatMap(reachAt));

  // The time that cars spend on the road is the area between the counts at its two ends.
  const [entered, left] = [0, length].map((x) => road.throughput(x, times));
  const spent = entered.reduce((sum, cars, k) => sum + (cars - left[k]) * times[1], 0);
  const delay = spent / entered.at(-1) - length / flux.freeSpeed;

  console.log(`${title}, farthest reach of a queue, in metres: ${queue.toFixed(2)}`);
  console.log(`${title}, mean delay of a car, in seconds: ${delay.toFixed(2)}`);
  writeFileSync(
    `${name}.svg`,
    plotSpaceTime(road, end, {
      timeAxis: 'horizontal',
      trajectories: Array.from({ length: 17 }, (_, k) => ({ x: 0, start: 20 * k + 5 })),
      title,
      xLabel: 'time (s)',
      yLabel: 'position (m)',
    }),
  );
}

study('signal', 'A green wave', (x) => (x - stopLines[0]) / flux.freeSpeed);
study('signal-together', 'All green together', () => 0);
