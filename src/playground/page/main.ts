// Joins the parts of the page to the session. Each part sends it what the user does, and shows what it holds.
import type { Spawn } from '../model/engine';
import { Session } from '../model/session';
import { PRESETS } from '../presets';
import { stateInAddress, watchAddress } from './address';
import { Clock } from './clock';
import { byId, onChange, patch } from './dom';
import { watchExamples } from './examples';
import { watchFiles } from './files';
import { Form } from './form';
import { watchRace } from './race';
import { Readings } from './readings';
import { Sketch } from './sketch';
import { watchSliders } from './sliders';
import { SolutionView } from './solution';
import { Waves } from './waves';

const spawn: Spawn = (receive) => {
  const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = () =>
    receive({
      failure: 'The worker could not run. Serve this page over HTTP, and reload it.',
      isFatal: true,
    });
  return { send: (call) => worker.postMessage(call), end: () => worker.terminate() };
};

const linked = await stateInAddress();
const session = new Session(linked instanceof Error || !linked ? PRESETS[0] : linked, spawn, render);
const { editor } = session;
const [solution, waves] = [new SolutionView(session), new Waves(session)];
const sketch = new Sketch(session, solution.profile);
const views = [
  new Form(session),
  solution,
  waves,
  new Readings(session, solution.profile),
  new Clock(session),
  sketch,
];
const watchers = [
  watchExamples(editor),
  watchSliders(editor),
  watchRace(session),
  watchFiles(session),
  watchAddress(session),
];
const showKind = onChange((kind: string) => {
  document.body.dataset.kind = kind;
});

function render(): void {
  showKind(editor.draft.kind);
  for (const view of views) view.render();
  for (const show of watchers) show();
  patch(byId<HTMLButtonElement>('undo'), { disabled: !editor.history.canUndo });
  patch(byId<HTMLButtonElement>('redo'), { disabled: !editor.history.canRedo });
  patch(byId('notice-text'), { textContent: session.notice });
  patch(byId('notice'), { hidden: session.notice === '' });
  patch(byId('results'), { ariaBusy: String(!session.isIdle) });
}

function measure(): void {
  session.setLook({ large: solution.profile.size, small: waves.diagram.size });
}

function setTheme(isDark: boolean): void {
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  byId('theme').ariaPressed = String(isDark);
  measure();
}

for (const direction of ['undo', 'redo'] as const)
  byId(direction).addEventListener('click', () => editor.travel(direction));
byId('dismiss').addEventListener('click', () => session.tell(''));
addEventListener('focusout', () => editor.history.endGesture());
addEventListener('keydown', (event) => {
  const key = event.key?.toLowerCase();
  if (key === 'escape') {
    sketch.turn(false);
    session.cancel();
  }
  // The time and a file's doubts are no part of a draft, so the browser's own undo serves them.
  const isApart = (event.target as Element).closest?.('#time, #file-doubts');
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isApart || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  editor.travel(key === 'y' || event.shiftKey ? 'redo' : 'undo');
});

const darkness = matchMedia('(prefers-color-scheme: dark)');
darkness.addEventListener('change', () => setTheme(darkness.matches));
byId('theme').addEventListener('click', () => setTheme(document.documentElement.dataset.theme !== 'dark'));
render();
setTheme(darkness.matches);
if (linked instanceof Error) session.tell(linked.message);
// Measuring may change the page's height, which an observer must not do as it reports.
const observer = new ResizeObserver(() => setTimeout(measure));
for (const { area } of [solution.profile, waves.diagram]) observer.observe(area);
