// Turns the text that embed.mjs writes back into the kernels' binary. It is a module of its own,
// since a cold loop in JavaScript would add two milliseconds to start-up.

const FIRST_DIGIT: u32 = 35;
const BACKSLASH: u32 = 92;
const BASE: u32 = 91;
const COMMON: u32 = 88;
const LOCAL_GET: u32 = 0x20;

function digitAt(at: usize): u32 {
  const code: u32 = load<u8>(at);
  return code - FIRST_DIGIT - u32(code > BACKSLASH);
}

/**
 * Reads the text that ends at `end` in memory, and writes the binary after it. `operands` is the place
 * of the first operand among the bytes. Neither loop branches, since no branch could be predicted.
 */
export function unpack(end: usize, operands: usize): void {
  for (let at: usize = 0, count: usize = 0; at < end; count++) {
    const digit = inline.always(digitAt(at));
    const isPair = u32(digit >= COMMON);
    const pair = (digit - COMMON) * BASE + inline.always(digitAt(at + 1));
    store<u8>(count, (pair & -isPair) | (load<u8>(digit) & (isPair - 1)));
    at += 1 + isPair;
  }
  for (let at: usize = COMMON, operand = operands; at < operands; at++) {
    const byte: u32 = load<u8>(at);
    const hasOperand = u32(byte - LOCAL_GET < 3);
    store<u8>(end, byte);
    store<u8>(end, load<u8>(operand), 1);
    end += 1 + hasOperand;
    operand += hasOperand;
  }
}
