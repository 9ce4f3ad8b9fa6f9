/** The modes that git gives to what a tree holds. */
export const EXECUTABLE = "100755";
export const SYMBOLIC_LINK = "120000";
export const SUBMODULE = "160000";

/** Git LFS commits a short note in place of the file. */
export function isLfsPointer(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 100).startsWith("version https://git-lfs.github.com/spec/v1\n");
}
