// A step of the compiler. It sends every call of Math.exp, Math.log and Math.pow to powers.ts, even those in its own library.
export default class Link {
  afterInitialize({ elementsByName }) {
    const { members } = elementsByName.get('~lib/math/NativeMath');
    for (const name of ['exp', 'log', 'pow'])
      members.set(name, elementsByName.get(`assembly/powers/${name}`));
  }
}
