// What one thread does for the page. It keeps its scene, and all that it has prepared for that, between calls.
import { ShockfrontError } from '../../core/errors';
import { once } from '../../core/once';
import type { Call, Progress, Report, Services } from '../messages';
import { kindOf, type Scene } from '../scene';
import { diagramOf, recordOf } from './history';
import { lapOf } from './lap';
import { Pace } from './pace';
import { Flows, planeView } from './plane';
import { readFile } from './read';
import { scalarView } from './scalar';
import { systemView } from './system';
import { checkSize, usable } from './usable';
import type { View } from './view';

export function serve(report: (message: Report) => void): (call: Call) => Promise<void> {
  const progress: Progress = (fraction) => report({ progress: fraction });
  const [pace, flows] = [new Pace(), new Flows()];
  let present = (): { scene: Scene; unused: Record<string, string>; view: () => View } => {
    throw new ShockfrontError('invalid-input', 'There is no problem to solve.');
  };

  function take(given: Scene): void {
    present = once(() => {
      const { problem, unused } = usable(given.problem, flows);
      const scene = { ...given, problem };
      const view = once((): View => {
        checkSize(scene.options);
        const kind = kindOf(problem);
        if (kind === 'plane') return planeView(scene, flows, progress);
        return (kind === 'system' ? systemView : scalarView)(scene, progress);
      });
      return { scene, unused, view };
    });
  }

  const services: Services = {
    frame: (request) => {
      const { view, unused } = present();
      const frame = pace.draw(view(), request);
      const remarks = Object.values(unused);
      if (remarks.length === 0) return frame;
      return { ...frame, remarks: { ...frame.remarks, parameters: remarks.join('\n') } };
    },
    diagram: (request) => diagramOf(present().scene, request, progress),
    record: (request) => recordOf(present().scene, request, progress),
    csv: (time) => present().view().csv(time),
    unused: () => Object.keys(present().unused),
    lap: (request) => lapOf(present().scene, request),
    read: (file) => readFile(file, flows),
  };

  return async ({ scene, service, argument }) => {
    if (scene) take(scene);
    try {
      report({ result: await services[service](argument as never) });
    } catch (error) {
      report({ failure: error instanceof Error ? error.message : String(error) });
    }
  };
}
