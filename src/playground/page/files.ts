// Files in and out.
import type { Fields } from '../../core/checks';
import { checkFileSize } from '../../io/text';
import type { State } from '../link';
import type { DroppedFile } from '../scene';
import { whileBusy } from './busy';
import { byId, download, notify } from './dom';
import { Engine } from './engine';

/** The fields that settle what a file leaves in doubt. Each has the name of the command's flag, and shows when a message asks for it. */
const DOUBTS = ['columns', 'variable', 'decimal', 'values'];

export function allowFiles(
  current: () => State,
  onProblem: (problem: Fields) => void,
  onError: (message: string) => void,
): void {
  const engine = new Engine();
  const chooser = byId<HTMLInputElement>('file');
  const doubts = DOUBTS.map((id) => byId<HTMLInputElement>(id));
  let last: File | undefined;
  const open = async (file: File | undefined): Promise<void> => {
    if (file === undefined) return;
    if (file !== last) for (const field of doubts) field.value = '';
    last = file;
    let message = '';
    try {
      checkFileSize(file.name, file.size);
      const [columns, variable, decimal, values] = doubts.map((field) => field.value.trim() || undefined);
      const request = {
        name: file.name,
        bytes: new Uint8Array(await file.arrayBuffer()),
        columns: columns?.split(',').map((column) => column.trim()),
        variable,
        decimal,
        values,
      } as DroppedFile;
      const { problem, summary } = await whileBusy(engine, () =>
        engine.call(current().scene, 'read', request),
      );
      onProblem(problem);
      byId('file-name').textContent = summary;
    } catch (error) {
      ({ message } = error as Error);
      // The command's flags are fields here.
      onError(
        message
          .replace(/--decimal.*/, 'Decimal mark.')
          .replace(/:\n +--values.*/s, ' with Values.')
          .replace(/--([a-z])(olumns|ariable|alues)/g, (_, first, rest) => first.toUpperCase() + rest),
      );
    }
    for (const { id, value, parentElement } of doubts)
      (parentElement as HTMLElement).hidden = !value && !message.includes(`--${id}`);
    byId('file-doubts').hidden = doubts.every(({ parentElement }) => parentElement?.hidden);
  };
  byId('open').addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', () => {
    void open(chooser.files?.[0]);
    // Otherwise choosing the same file again, once mended, would be no change.
    chooser.value = '';
  });
  for (const field of doubts) field.addEventListener('change', () => open(last));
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
