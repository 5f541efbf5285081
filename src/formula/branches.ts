import { Op } from '../../assembly/scalar/operations';
import { chainRule } from './differentiate';
import { add, apply, type Expression, fold, isConstant, less, multiply, subtract } from './expression';

/**
 * A number that is constant wherever the formula stays on one smooth branch, and changes where it may
 * jump, have a kink, a pole or a narrow peak. It is undefined for a formula with no branches.
 */
export function branchSignature(formula: Expression): Expression | undefined {
  const markers: Expression[] = [];
  // The sign of the slope is a marker too: it leads a search into a branch too narrow to be sampled.
  const watchSign = (value: Expression, slope: Expression): void => {
    markers.push(less(value, 0), less(slope, 0));
  };
  fold<Expression>([formula], (node, slopes) => {
    const [a, b] = node.args;
    switch (node.op) {
      case Op.Less:
      case Op.LessOrEqual:
        markers.push(node, less(slopes[0], slopes[1]));
        break;
      case Op.Min:
      case Op.Max:
        watchSign(subtract(a, b), subtract(slopes[0], slopes[1]));
        break;
      case Op.Abs:
      case Op.Cbrt:
      case Op.Atan2:
      // These can make a peak or a front of any narrowness out of a slow argument.
      case Op.Sqrt:
      case Op.Log:
      case Op.Exp:
      case Op.Cosh:
      case Op.Tanh:
      case Op.Atan:
      case Op.Erf:
        watchSign(a, slopes[0]);
        break;
      case Op.Divide:
        watchSign(b, slopes[1]);
        break;
      case Op.Power:
        if (!isConstant(b)) watchSign(b, slopes[1]);
        if (!Number.isInteger(b.value) || b.value <= 0 || b.value > 16) watchSign(a, slopes[0]);
        break;
      case Op.Tan:
        markers.push(less(apply(Op.Cos, a), 0));
        break;
      case Op.Floor:
        markers.push(node);
        break;
    }
    return chainRule(node, slopes);
  });
  const varying = markers.filter((marker) => !isConstant(marker));
  if (varying.length === 0) return undefined;
  // Unrelated weights, so that two changes do not cancel.
  return varying.map((marker, index) => multiply(Math.cbrt(index + Math.PI), marker)).reduce(add);
}
