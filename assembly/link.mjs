// A step of the compiler. It sends every call of Math.exp, Math.log and Math.pow to powers.ts, even those in its own library,
// and every call of readInteger to its form for WASM. It also marks functions as inline, which TypeScript has no syntax for.
import { DecoratorFlags } from 'assemblyscript';

/** By file in scalar/fronts. Node 20 inlines no WASM call, and these calls would take a sixth of an event's time. */
const INLINED = {
  events: 'meet',
  fans: 'speedFrom',
  'node-events': 'impose scheduleNode sumUp',
  polygon: 'countLevels',
  queue: 'cancel closeRoot closeUp enqueue place schedule scheduleFronts takeRoot',
  rules: 'demandedFlow flowToward',
  traces: 'greatestFlow stateWithFlow traceWith',
  track: 'addFront expectHeirs free insert logLeg partFor positionAt release remove',
  walls: 'admit admitWaves closeAccounts leaveThrough setAbsorbed',
};

export default class Link {
  afterInitialize({ elementsByName, filesByName }) {
    const { members } = elementsByName.get('~lib/math/NativeMath');
    for (const name of ['exp', 'log', 'pow'])
      members.set(name, elementsByName.get(`assembly/powers/${name}`));
    for (const file of filesByName.values())
      if (file.members?.has('readInteger'))
        file.members.set('readInteger', elementsByName.get('assembly/buffer/wholeEntry'));
    for (const [file, names] of Object.entries(INLINED))
      for (const name of names.split(' '))
        elementsByName.get(`assembly/scalar/fronts/${file}/${name}`).decoratorFlags |= DecoratorFlags.Inline;
  }
}
