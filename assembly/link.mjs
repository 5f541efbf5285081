// A step of the compiler. It sends every call of Math.exp, Math.log and Math.pow to powers.ts, even those in its own library,
// and every call of readInteger to its form for WASM.
export default class Link {
  afterInitialize({ elementsByName, filesByName }) {
    const { members } = elementsByName.get('~lib/math/NativeMath');
    for (const name of ['exp', 'log', 'pow'])
      members.set(name, elementsByName.get(`assembly/powers/${name}`));
    for (const file of filesByName.values())
      if (file.members?.has('readInteger'))
        file.members.set('readInteger', elementsByName.get('assembly/buffer/wholeEntry'));
  }
}
