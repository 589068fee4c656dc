// The notices that must go with a bundle.
import { readdirSync, readFileSync } from 'node:fs';

/** Of the packages that these files belong to. */
export function licensesOf(paths) {
  const folders = paths.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const license = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `${name} ${version}\n\n${readFileSync(`${folder}/${license}`, 'utf8')}`;
  });
  return notices.join('\n\n');
}
