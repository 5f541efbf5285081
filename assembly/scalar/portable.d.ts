// What AssemblyScript's own types mean when this folder is compiled as TypeScript.
// Cast to an integer as `(x as i32) | 0`, and never use `/` on integers: the targets differ there.
type i32 = number;
type f64 = number;
type bool = boolean;
type F64Buffer = Float64Array;
