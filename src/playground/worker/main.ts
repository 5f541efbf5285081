// All solving and drawing happens here, so that the page never freezes.
import { isRecord } from '../../core/checks';
import { ShockfrontError } from '../../core/errors';
import { grouped } from '../../core/text';
import { readJson } from '../../io/json';
import { readSamples } from '../../io/samples';
import { fileError } from '../../io/text';
import { type Call, kindOf, type Report, type Scene, type Services } from '../scene';
import { planeView, systemView } from './multi';
import { race } from './race';
import { scalarView } from './scalar';
import type { View } from './view';

/** More would risk the memory that a browser allows a tab. */
const LARGEST_N = 2_000_000;
const VIEWS = { scalar: scalarView, plane: planeView, system: systemView };

let scene: Scene;
let view: View | undefined;

const report = (message: Report): void => postMessage(message);
const progress = (fraction: number): void => report({ progress: fraction });

function present(): View {
  for (const [name, options] of Object.entries({ n: scene.options, 'overlay n': scene.overlay })) {
    if ((options?.n as number) > LARGEST_N)
      throw new ShockfrontError(
        'limit-exceeded',
        `${name} is ${options?.n}, and this page allows ${grouped(LARGEST_N)}. The library allows more.`,
      );
  }
  view ??= VIEWS[kindOf(scene)](scene, progress);
  return view;
}

const SERVICES: Services = {
  frame: ({ time, profile, flux }) => present().frame(time, profile, flux),
  diagram: (size) => present().diagram?.(size) ?? '',
  csv: (time) => present().csv(time),
  race: ({ time, backend }) => race(scene, time, backend, progress),
  read: ({ bytes, ...options }) => {
    if (!/\.json$/i.test(options.name)) {
      if (kindOf(scene) !== 'scalar')
        throw fileError(options.name, 'a table is the data of a 1-D scalar law. Choose such a preset first.');
      const { x, u } = readSamples(bytes, options);
      return {
        ...scene.problem,
        initial: { x: Array.from(x), u: Array.from(u) },
        domain: [x[0], x[x.length - 1]],
      };
    }
    const problem = readJson(options.name, bytes);
    if (!isRecord(problem)) throw fileError(options.name, 'a problem is an object with flux and initial.');
    return 'format' in problem ? { ...scene.problem, initial: problem, domain: problem.window } : problem;
  },
};

addEventListener('message', ({ data }: MessageEvent<Call>) => {
  if (data.scene) [scene, view] = [data.scene, undefined];
  try {
    report({ result: SERVICES[data.service](data.argument as never) });
  } catch (error) {
    report({ failure: error instanceof Error ? error.message : String(error) });
  }
});
