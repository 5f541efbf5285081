// The menu of examples, with the note on the present one.
import type { Draft } from '../model/draft';
import type { Editor } from '../model/editor';
import { PRESETS, presetOf } from '../presets';
import { byId, make, onChange, patch } from './dom';

const OWN = 'Every change can be undone, and the address holds all that is here.';

export function watchExamples(editor: Editor): () => void {
  const menu = byId<HTMLSelectElement>('preset');
  for (const label of new Set(PRESETS.map(({ group }) => group))) {
    const options = PRESETS.filter(({ group }) => group === label).map(({ name }) =>
      make('option', {}, name),
    );
    menu.append(make('optgroup', { label }, ...options));
  }
  menu.addEventListener('change', () =>
    editor.load(PRESETS.find(({ name }) => name === menu.value) ?? editor.state),
  );
  const show = onChange((draft: Draft) => {
    const { preset, isChanged } = presetOf(draft);
    // A changed example is not the menu's own entry, so that choosing that entry brings it back.
    patch(menu.options[0], { textContent: preset ? `${preset.name} (changed)` : 'Your own problem' });
    patch(menu, { value: isChanged ? '' : preset?.name });
    patch(byId('note'), { textContent: preset?.note ?? OWN });
  });
  return () => show(editor.draft);
}
