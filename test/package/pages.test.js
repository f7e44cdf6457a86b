// The manual's text. `docs.test.js` runs its samples.
import { expect } from 'chai';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../support/processes.js';
import { pages, textOf } from '../support/samples.js';

const { files, version } = JSON.parse(textOf('package.json'));
const proseOf = (page) => textOf(page).replace(/^```[^]*?^```/gm, '');

const links = [...pages, 'CHANGELOG.md'].flatMap((page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].map(
    ([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    }),
  ),
);

/** The anchors that GitHub and npm make of the headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

/** The cells under the headings that match, in the tables of one section. */
function cellsIn(page, section, heading) {
  const text = textOf(page)
    .split(/^(?=## )/m)
    .find((part) => part.startsWith(`## ${section}\n`));
  return text.match(/(^\|.*\n)+/gm).flatMap((table) => {
    const [headings, , ...rows] = table
      .trim()
      .split('\n')
      .map((row) => row.split('|'));
    return rows.flatMap((row) => row.filter((_, column) => heading.test(headings[column])));
  });
}

function rangeOf(cells) {
  const figures = cells.flatMap((cell) => cell.match(/\d+\.\d+/g)).map(Number);
  return `${Math.min(...figures).toFixed(2)} to ${Math.max(...figures).toFixed(2)}`;
}

describe('the pages of the manual', () => {
  it('link only to files that exist and are packed', () => {
    const packed = [...files, 'LICENSE', 'README.md'];
    const isPacked = ({ target }) =>
      existsSync(join(root, target)) && packed.some((part) => target.startsWith(part));
    expect(links).not.to.eql([]);
    expect(links.filter((link) => !isPacked(link))).to.eql([]);
  });

  it('link only to headings that exist', () => {
    const toHeadings = links.filter(({ anchor }) => anchor);
    expect(toHeadings).not.to.eql([]);
    expect(toHeadings.filter(({ target, anchor }) => !anchorsOf(target).includes(anchor))).to.eql(
      [],
    );
  });

  it('can each be reached from the README', () => {
    const listed = links.filter(({ page }) => page === 'README.md').map(({ target }) => target);
    expect(['README.md', ...listed]).to.include.members(pages);
  });

  it("give the package's version in the install command and the changelog", () => {
    expect(textOf('README.md')).to.include(`emitpipe-${version}.tgz`);
    expect(textOf('CHANGELOG.md')).to.include(`\n## ${version}\n`);
  });

  for (const section of ['Whole programs', "Node's own API"]) {
    it(`give the whole range of the speeds under "${section}" in the README`, () => {
      const range = rangeOf(cellsIn('docs/performance.md', section, /^ *(over )?Node/));
      expect(textOf('README.md')).to.include(range);
    });
  }
});
