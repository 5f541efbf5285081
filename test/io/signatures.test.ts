import { gzipSync } from 'node:zlib';
import { readSamples } from 'shockfront/io';
import { expect, test } from 'vitest';
import { workbookParts, zipOf } from '../../bench/file-writers';
import { openArchive } from '../../src/io/archives/open';
import { isArchive, refuseForeign } from '../../src/io/signatures';
import { expectRefusal, fixture } from '../support/files';

const latin = (text) => Buffer.from(text, 'latin1');

test.each([
  [/HDF5.*python -c "import h5py.*'run'/, fixture('run.h5')],
  [
    /version 7\.3.*'-v7'/,
    latin(`${'MATLAB 7.3 MAT-file'.padEnd(124)}\0\x02IM${'\0'.repeat(384)}\x89HDF\r\n`),
  ],
  [/JLD2.*julia/, latin('HDF5-based Julia Data Format, version 0.1.1')],
  [/NetCDF.*xarray/, latin('CDF\x01\0\0\0\0')],
  [/\.xls workbook.*soffice/, latin('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1')],
  [/Parquet.*read_parquet/, latin('PAR1\x15\x04')],
  [/Feather.*read_feather/, latin('ARROW1\0\0')],
  [/pickle.*If you trust it/, latin('\x80\x04\x95')],
  [/gzip -dc run/, gzipSync('x,u')],
  [/VTK/, latin('<?xml version="1.0"?>\n<VTKFile type="ImageData">')],
  [/Octave's own/, latin('# Created by Octave 9\n# name: x\n 1\n\n# name: u\n 2\n')],
  [/an image/, latin('\x89PNG\r\n')],
  [/PDF/, latin('%PDF-1.7\n1 0 obj')],
])('a foreign format is named: %s', (message, bytes) => {
  expect(isArchive(bytes)).toBe(false);
  expectRefusal(() => refuseForeign('run', bytes), message);
  expectRefusal(() => readSamples(bytes, { name: 'run' }), message);
});

const officeFile = (main) => ({
  '_rels/.rels': workbookParts('')['_rels/.rels'].replace('xl/workbook.xml', main),
});

test.each([
  [/\.ods.*soffice/, { mimetype: 'application/vnd.oasis.opendocument.spreadsheet' }],
  [/PyTorch/, { 'run/data.pkl': '' }],
  [/\.xlsb/, officeFile('xl/workbook.bin')],
  [/other than a workbook/, officeFile('word/document.xml')],
  [/unzip run/, { 'run.csv': 'x,u' }],
])('a foreign zip is named: %s', (message, members) => {
  expectRefusal(() => openArchive('run', zipOf(members)), message);
});

test('a name that a shell would act on stays out of the converting line', () => {
  expectRefusal(() => refuseForeign('$(a) b.gz', gzipSync('')), /gzip -dc FILE > FILE\.out$/);
});

test.each(['PAR1,PAR2', 'CDF,x', 'PK,u', 'BZh1,u', 'MATLAB 5.0,u', '# Created by Octave 9\n# name: x'])(
  'a table that opens with %j is text',
  (header) => {
    for (const encoding of ['utf8', 'utf16le']) {
      const bytes = Buffer.from(`${header}\n${'0,1\n'.repeat(50)}`, encoding);
      expect([isArchive(bytes), refuseForeign('run', bytes)]).toEqual([false, undefined]);
    }
  },
);

test('archives are told by their bytes', () => {
  const names = ['run.npz', 'run.xlsx', 'v4.mat', 'v7.mat', 'run-int16.npy'];
  expect(names.map((name) => isArchive(fixture(name)))).toEqual([true, true, true, true, false]);
});
