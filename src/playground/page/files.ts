// Files in and out.
import type { Fields } from '../../core/checks';
import { checkFileSize } from '../../io/text';
import type { State } from '../link';
import { whileBusy } from './busy';
import { byId, download, notify } from './dom';
import { Engine } from './engine';

export function allowFiles(
  current: () => State,
  onProblem: (problem: Fields) => void,
  onError: (message: string) => void,
): void {
  const engine = new Engine();
  const [chooser, columns, decimal] = ['file', 'columns', 'decimal'].map((id) => byId<HTMLInputElement>(id));
  let last: File | undefined;
  const open = async (file: File | undefined): Promise<void> => {
    if (file === undefined) return;
    if (file !== last) [last, columns.value, decimal.value] = [file, '', ''];
    try {
      checkFileSize(file.name, file.size);
      const request = {
        name: file.name,
        bytes: new Uint8Array(await file.arrayBuffer()),
        columns: columns.value.trim() ? columns.value.split(',').map((column) => column.trim()) : undefined,
        decimal: (decimal.value || undefined) as '.' | undefined,
      };
      onProblem(await whileBusy(engine, () => engine.call(current().scene, 'read', request)));
      byId('file-name').textContent = file.name;
      byId('file-doubts').hidden = !(columns.value || decimal.value);
    } catch (error) {
      const { message } = error as Error;
      // The command's flags are fields here.
      byId('file-doubts').hidden = !/--(columns|decimal)/.test(message) && !(columns.value || decimal.value);
      onError(message.replace(/--decimal.*/, 'Decimal mark.').replace('--columns', 'Columns'));
    }
  };
  byId('open').addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', () => {
    void open(chooser.files?.[0]);
    // Otherwise choosing the same file again, once mended, would be no change.
    chooser.value = '';
  });
  for (const field of [columns, decimal]) field.addEventListener('change', () => open(last));
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') void open(event.dataTransfer.files[0]);
    });
  }

  byId('save-json').addEventListener('click', () =>
    download('problem.json', 'application/json', `${JSON.stringify(current().scene.problem, null, 2)}\n`),
  );
  byId('save-csv').addEventListener('click', async () => {
    const { scene, time } = current();
    try {
      download(
        'solution.csv',
        'text/csv',
        await whileBusy(engine, (progress) => engine.call(scene, 'csv', time, progress)),
      );
    } catch (error) {
      notify(`There is no CSV to save. ${(error as Error).message}`);
    }
  });
}
