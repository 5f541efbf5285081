// The counts of a run, and its failures by kind.
import { generate } from './problems/generate';
import { callOf } from './source';

/** More of a kind are listed by index alone, and longer arrays are printed only for a problem that is run alone. */
const [MOST_SHOWN, LONGEST_ARRAY] = [5, 13];

/** The forms that a case mixes. */
export function formsOf(made) {
  const {
    kind,
    problem,
    flux,
    data,
    earlier,
    extent,
    ends,
    nodes = [],
    coefficient,
    viscosity,
    options,
  } = made;
  const endOf = (end) => (end ? `${end.isFlow ? 'flow' : 'state'} as ${end.signal.form}` : 'open');
  return {
    kind: [kind],
    field: ['source', 'interfaces', 'storage', 'rate', 'states'].filter((key) => key in problem),
    node: nodes.map((node) => node.rule ?? node.kind),
    source: made.source?.terms.map((term) => term.kind) ?? [],
    flux: [flux.form],
    data: [earlier ? 'earlier solution' : (data?.form ?? 'masses')],
    extent: [extent],
    end: ends.map(endOf),
    coefficient: [coefficient.form],
    trait: Object.entries({
      viscous: viscosity,
      'just crossing': made.isCrossing,
      'negative coefficient': coefficient.sign < 0,
      'default tolerance': options.tolerance === undefined,
      'explicit method': options.method,
      'ts backend': options.backend === 'ts',
    }).flatMap(([trait, holds]) => (holds ? [trait] : [])),
  };
}

function tally(names) {
  const counts = new Map();
  for (const name of names) if (name !== undefined) counts.set(name, (counts.get(name) ?? 0) + 1);
  const parts = [...counts].sort((p, q) => q[1] - p[1]).map(([name, count]) => `${name} ${count}`);
  return parts.join(', ') || 'none';
}

function spread(results, key = 'ratio') {
  const ratios = results.map((result) => result[key]).sort((p, q) => p - q);
  const at = (share) => ratios[Math.floor(share * (ratios.length - 1))].toPrecision(2);
  return `median ${at(0.5)}, 90% ${at(0.9)}, 99% ${at(0.99)}, greatest ${at(1)}, of ${ratios.length}`;
}

function countsOf(results) {
  const having = (test) => results.filter(({ failures }) => failures.some(({ kind }) => test(kind))).length;
  const measured = results.filter(({ ratio }) => ratio !== undefined);
  const positive = measured.filter(({ ratio }) => ratio > 0);
  const refined = results.filter((result) => result.refined > 0);
  const meanOf = (key) =>
    (results.reduce((sum, result) => sum + (result[key] ?? 0), 0) / results.length).toFixed(1);
  const slowest = [...results].sort((p, q) => q.ms - p.ms).slice(0, 5);
  return [
    ['problems', results.length],
    ...Object.keys(results[0].forms).map((key) => [
      `by ${key}`,
      tally(results.flatMap(({ forms }) => forms[key])),
    ]),
    ['by method', tally(results.map(({ method }) => method))],
    ['by errorKind', tally(results.map(({ errorKind }) => errorKind))],
    ['by oracle', tally(results.map(({ oracle }) => oracle))],
    ['with a full oracle', measured.length],
    ['  sharp to 1/10 of the estimate', measured.filter(({ isSharp }) => isSharp).length],
    ['  with an error that it can see', positive.length],
    ...[...new Set(positive.map(({ method }) => method))].map((method) => [
      `  error/estimate, ${method}`,
      spread(positive.filter((result) => result.method === method)),
    ]),
    ...[...new Set(refined.map(({ forms }) => forms.kind[0]))].map((kind) => [
      `to a finer answer/estimate, ${kind}`,
      spread(
        refined.filter(({ forms }) => forms.kind[0] === kind),
        'refined',
      ),
    ]),
    ['errors above the estimate', having((kind) => kind === 'error above estimate')],
    ['check-failed', having((kind) => kind === 'check-failed')],
    ['refusals', having((kind) => kind.startsWith('refused'))],
    ['problems with any failure', having(() => true)],
    ['default tolerances missed', results.filter(({ isMissed }) => isMissed).length],
    ['mean ms', `${meanOf('ms')}, of which the solve ${meanOf('solveMs')}`],
    ['slowest', slowest.map(({ index, ms }) => `#${index} ${Math.round(ms)} ms`).join(', ')],
  ];
}

function failuresOf(seed, family, results) {
  const groups = new Map();
  for (const { index, failures } of results)
    for (const { kind, detail } of failures)
      groups.set(kind, [...(groups.get(kind) ?? []), { index, detail }]);
  return [...groups].flatMap(([kind, members]) => [
    '',
    `${kind} (${members.length}): ${members.map(({ index }) => index).join(' ')}`,
    ...members
      .slice(0, MOST_SHOWN)
      .flatMap(({ index, detail }) => [
        `  #${index}: ${detail}`,
        `    ${callOf(generate(seed, index, family), LONGEST_ARRAY)}`,
      ]),
  ]);
}

export function report(seed, family, results) {
  const alone = results.length === 1 ? ['', callOf(generate(seed, results[0].index, family))] : [];
  return [
    `Seed ${seed}. To run and print one problem in full: FAMILY=${family} SEED=${seed} FIRST=<index> RUNS=1`,
    ...countsOf(results).map(([name, value]) => `${name.padEnd(36)}${value}`),
    ...failuresOf(seed, family, results),
    ...alone,
  ].join('\n');
}
