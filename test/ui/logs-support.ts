import { openInBrowser } from '../support/browser';
import { scratch } from '../support/files';

export const parts = (page) => ({
  page,
  list: page.getByRole('listbox', { name: 'Log entries' }),
  rows: page.getByRole('listbox', { name: 'Log entries' }).getByRole('option'),
  row: (text) => page.getByRole('option').filter({ hasText: text }),
  selected: page.getByRole('option', { selected: true }),
  filter: page.getByRole('textbox', { name: 'Filter' }),
  status: page.locator('footer:visible'),
  button: (name) => page.getByRole('button', { name, exact: true }),
  clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
});

export async function openFiles(files, options = {}) {
  const { dir, at } = scratch(files);
  const { page } = await openInBrowser({ files: Object.keys(files).map(at), cwd: dir, ...options });
  await page.getByRole('option').first().waitFor();
  return { ...parts(page), at };
}
