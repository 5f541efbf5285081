// Opening, dropping and saving files.
import { DOUBTS } from '../messages';
import type { Session } from '../model/session';
import { byId, download, onChange, patch, showMessage } from './dom';
import { Status } from './status';

export function watchFiles(session: Session): () => void {
  const { files } = session;
  const chooser = byId<HTMLInputElement>('file');
  const doubts = DOUBTS.map((doubt) => [doubt, byId<HTMLInputElement>(`file-${doubt}`)] as const);
  const reading = new Status('file-status', session, files.reading);
  const writing = new Status('save-status', session, files.writing);
  byId('open').addEventListener('click', () => chooser.click());
  chooser.addEventListener('change', () => {
    if (chooser.files?.[0]) files.open(chooser.files[0]);
    // Otherwise choosing the same file again, once mended, would be no change.
    chooser.value = '';
  });
  for (const [doubt, input] of doubts)
    input.addEventListener('change', () => files.answer(doubt, input.value));
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop' && event.dataTransfer.files[0]) files.open(event.dataTransfer.files[0]);
    });
  }
  byId('save-json').addEventListener('click', () =>
    files.saveJson((text) => download('problem.json', 'application/json', text)),
  );
  byId('save-csv').addEventListener('click', () =>
    files.saveCsv((text) => download('solution.csv', 'text/csv', text)),
  );

  const showFile = onChange((_: unknown) => {
    for (const [, input] of doubts) input.value = '';
  });
  const showError = onChange((message: string) => {
    showMessage(byId('file-error'), message);
    if (message) byId('file-error').scrollIntoView({ block: 'nearest' });
  });
  return () => {
    const { upload } = files;
    const { message = '', isCancelled = false } = files.reading.failure ?? {};
    showFile(upload?.file);
    for (const [doubt, { parentElement }] of doubts)
      patch(parentElement as HTMLElement, { hidden: !upload?.asked.has(doubt) });
    showError(isCancelled ? '' : message);
    reading.render(isCancelled ? message : '', 'Reading…');
    writing.render('', 'Saving…');
  };
}
