// All solving and drawing happens here, so that the page never freezes.
import { ShockfrontError } from '../../core/errors';
import { grouped } from '../../core/text';
import { type Call, kindOf, type Report, type Scene, type Services } from '../scene';
import { planeView, systemView } from './multi';
import { race } from './race';
import { readFile } from './read';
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
  read: (file) => readFile(scene, file),
};

addEventListener('message', async ({ data }: MessageEvent<Call>) => {
  if (data.scene) [scene, view] = [data.scene, undefined];
  try {
    report({ result: await SERVICES[data.service](data.argument as never) });
  } catch (error) {
    report({ failure: error instanceof Error ? error.message : String(error) });
  }
});
