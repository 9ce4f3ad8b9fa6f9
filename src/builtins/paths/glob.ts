import picomatch from "picomatch/posix.js";

/** A folder's own path, or a glob that ends with a slash, matches all that is in the folder. */
export function globTest(glob: string): (path: string) => boolean {
  const plain = glob.replace(/^\.\/|\/$/g, "");
  const isMatch = picomatch(glob.endsWith("/") ? `${plain}/**` : plain, { dot: true, nonegate: true });
  // Real names have glob characters too, as `app/[id]` has.
  return (path) => path === plain || path.startsWith(`${plain}/`) || isMatch(path);
}
