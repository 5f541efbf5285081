import { readLink, type State, writeLink } from '../link';
import { PRESETS } from '../presets';
import { FILE_FIELDS, kindOf, type Scene } from '../scene';
import { Clock } from './clock';
import { byId, make, notify } from './dom';
import { CANCELLED } from './engine';
import { allowFiles } from './files';
import { Form } from './form';
import { allowRacing } from './race';
import { allowSketching } from './sketch';
import { Stage } from './stage';

/** The address follows the state after this pause, in milliseconds. */
const LINK_PAUSE = 300;

let state: State = PRESETS[0];
/** A scene from a link, until it has been drawn. */
let unproven: Scene | undefined;
let linkTimer: ReturnType<typeof setTimeout> | undefined;

const menu = byId<HTMLSelectElement>('preset');
const trajectories = byId<HTMLInputElement>('trajectories');
const form = new Form(
  () => state.scene,
  (scene) => setScene(scene),
);
const stage = new Stage({
  drawn: (drawn) => {
    if (unproven === drawn.scene) unproven = undefined;
    if (drawn.scene !== shownScene) form.showError('');
    shownScene = drawn.scene;
    clearTimeout(linkTimer);
    linkTimer = setTimeout(() => keepInAddress(drawn), LINK_PAUSE);
  },
  failed: (error) => {
    clock.pause();
    shownScene = undefined;
    if (error === CANCELLED) notify('Cancelled. The picture is the last one that was finished.');
    else if (unproven === state.scene) refuseLink(error);
    else form.showError(error.message);
  },
});
let shownScene: Scene | undefined;
const clock = new Clock(() => state, stage.diagram, setTime);

function setTime(time: number): void {
  state = { scene: state.scene, time };
  if (time > 0 || kindOf(state.scene) !== 'scalar') stopSketching();
  clock.show(state);
  stage.show(state);
}

/** A scene that `isNew` did not come from the form, and replaces all of its text. */
function setScene(scene: Scene, time: number = state.time, isNew: boolean = false): void {
  const sameAs = (other: Scene): boolean =>
    other === scene ||
    (isNew && other.until === scene.until && JSON.stringify(other) === JSON.stringify(scene));
  const preset = PRESETS.find((each) => sameAs(each.scene));
  menu.value = preset?.name ?? '';
  byId('note').textContent = preset?.note ?? '';
  byId('data-tools').hidden = kindOf(scene) !== 'scalar';
  byId('file-name').textContent = '';
  trajectories.checked = scene.trajectories === true;
  form.show(scene, isNew);
  state = { scene, time };
  setTime(Math.min(time, scene.until));
}

function load({ scene, time }: State): void {
  clock.pause();
  shownScene = undefined;
  setScene(scene, time, true);
}

function refuseLink(error: Error): void {
  notify(`That link cannot be opened, so this is the default problem. ${error.message}`);
  load(PRESETS[0]);
}

async function keepInAddress(kept: State): Promise<void> {
  history.replaceState(null, '', await writeLink(kept).catch(() => location.pathname));
}

async function openAddress(): Promise<void> {
  clearTimeout(linkTimer);
  if (location.hash.length < 2) return load(PRESETS[0]);
  try {
    const linked = await readLink(location.hash);
    unproven = linked.scene;
    notify('');
    load(linked);
  } catch (error) {
    refuseLink(error as Error);
  }
}

function setTheme(isDark: boolean): void {
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  byId('theme').ariaPressed = String(isDark);
  if (stage.frame) stage.show(state);
}

for (const label of new Set(PRESETS.map(({ group }) => group)))
  menu.append(
    make(
      'optgroup',
      { label },
      ...PRESETS.filter(({ group }) => group === label).map(({ name }) => make('option', {}, name)),
    ),
  );
menu.addEventListener('change', () => {
  notify('');
  load(PRESETS.find(({ name }) => name === menu.value) ?? state);
});
trajectories.addEventListener('change', () =>
  setScene({ ...state.scene, trajectories: trajectories.checked || undefined }),
);
byId('dismiss').addEventListener('click', () => notify(''));
byId('share').addEventListener('click', async () => {
  try {
    history.replaceState(null, '', await writeLink(state));
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    notify(isCopied ? 'The link is copied.' : 'The address bar holds the link.');
  } catch (error) {
    notify(`There is no link for this problem. ${(error as Error).message}`);
  }
});

const darkness = matchMedia('(prefers-color-scheme: dark)');
darkness.addEventListener('change', () => setTheme(darkness.matches));
byId('theme').addEventListener('click', () => setTheme(document.documentElement.dataset.theme !== 'dark'));
setTheme(darkness.matches);

allowRacing(() => state);
const stopSketching = allowSketching(
  stage.profile,
  () => stage.frame,
  () => {
    clock.pause();
    setTime(0);
  },
  (initial) => load({ scene: { ...state.scene, problem: { ...state.scene.problem, initial } }, time: 0 }),
);
allowFiles(
  () => state,
  (problem) => {
    const scene = { ...state.scene, problem };
    // Another law's options and times would not suit this one.
    const isSameLaw =
      kindOf(scene) === kindOf(state.scene) &&
      ['flux', ...FILE_FIELDS].every(
        (key) => JSON.stringify(problem[key]) === JSON.stringify(state.scene.problem[key]),
      );
    load(
      isSameLaw
        ? { scene, time: state.time }
        : { scene: { problem, options: {}, until: PRESETS[0].scene.until }, time: 0 },
    );
  },
  (message) => {
    shownScene = undefined;
    form.showError(message, 'initial');
  },
);
new ResizeObserver(() => stage.frame && stage.show(state)).observe(stage.profile.area);
addEventListener('hashchange', openAddress);
await openAddress();
