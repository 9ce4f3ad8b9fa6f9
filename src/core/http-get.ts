import type { DownloadOptions, Reply } from "./download.js";

/** The answer at the end of the redirects, whatever its status. The code for it is loaded on the first call. */
export async function httpGet(address: string, options: DownloadOptions): Promise<Reply> {
  return (await import("./download.js")).request(address, options);
}
